"""Made-up sets, for the shapes that the real ones lack. The same seeds give the same rows."""

from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from grouplink_core.config import Preset
from training.made_up.payments import payments
from training.made_up.shops import firms, namesakes, register, run_together
from training.manifest import LabelledSet, truth_of

Maker = Callable[[int], pd.DataFrame]
"""From a seed to rows with the column `group`, which is empty for a row that is alone."""

MAKERS: dict[Preset, Sequence[tuple[Maker, int, float]]] = {
    "chains": [(register, 18, 0.2), (namesakes, 4, 0.15), (run_together, 2, 0.2), (firms, 2, 0.2)],
    "companies": [(payments, 6, 0.2)],
}
"""For each preset: a maker, how many sets it makes, and the weight of each. A real set has 1."""


def made_up_sets(preset: Preset, folder: Path) -> list[LabelledSet]:
    found = []
    for maker, count, weight in MAKERS.get(preset, ()):
        for seed in range(count):
            path = folder / f"{maker.__name__}_{seed}.csv"
            rows = maker(seed).rename_axis("id")
            rows.drop(columns="group").to_csv(path)
            rows["group"].to_csv(truth_of(path))
            found.append(LabelledSet(path, preset, weight))
    return found
