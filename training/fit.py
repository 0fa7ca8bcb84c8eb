"""Fit the model on the sets of the manifest, and score each with a model fitted without it.

make model DATA=FOLDER
python -m training.fit FOLDER --preset chains --by language --view "200 rows" --into scratch
"""

import os
import tempfile
from collections.abc import Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass, replace
from math import log
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from typing import get_args

import click

from benchmarks.markdown import print_table
from grouplink_core.config import Preset
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.evaluation import Score, score
from grouplink_core.evidence import EVIDENCE_STAGE, Model, model_file, model_text, stage_with
from grouplink_core.evidence.spellings import SPELLINGS
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.tuning.examples import Examples, examples
from grouplink_core.tuning.fitting import fit_model
from training.made_up import made_up_sets
from training.manifest import MANIFEST, LabelledSet, labelled_sets
from training.views import VIEWS, config_of, distinct_views, opened, prepare

STIFFNESS: dict[Preset, float] = {"chains": 0.003, "companies": 0.003, "organisations": 0.002}
VIEW_WEIGHTS = {"whole": 3, "no websites": 2, "200 rows": 2, "20 rows": 2}
"""Every other view has 1. The examples of a small view weigh little as they are."""


@dataclass(frozen=True)
class Prepared:
    given: LabelledSet
    store: Path
    examples: dict[str, list[Examples]]
    """By view."""


def prepared(one: LabelledSet, folder: Path) -> Prepared:
    store = folder / f"{one.preset}-{one.name}.duckdb"
    if not store.exists():
        prepare(one, store)
    views = distinct_views(store, VIEWS if one.family else ["whole"])
    share = one.weight / sum(VIEW_WEIGHTS.get(view, 1) for view in views)
    found = {}
    for view in views:
        with opened(store, view, capped=True) as db:
            weight = share * VIEW_WEIGHTS.get(view, 1)
            found[view] = [_weighted(e, one, weight) for e in examples(db, config_of(view))]
    return Prepared(one, store, found)


def _weighted(found: Examples, one: LabelledSet, weight: float) -> Examples:
    if found.weighing is SPELLINGS:
        # A spelling is in several pairs, so a set would count for more the fewer groups it has.
        weight /= max(1, found.rows["weight"].sum())
    rows = found.rows.assign(weight=found.rows["weight"] * weight)
    if one.by_owner:
        # Such labels split franchises, so only the large true chains are learned from.
        large = rows["carriers"] >= log(10) if "carriers" in rows else True
        rows = rows[(rows["truth"] >= 0.7) & large].assign(weight=lambda r: r["weight"] / 2)
    return replace(found, rows=rows)


def fitted(sets: Sequence[Prepared]) -> Model:
    views = [view for one in sets for view in one.examples.values()]
    return fit_model(views, STIFFNESS[sets[0].given.preset])


def scored(store: Path, view: str, model: Model) -> Score:
    later = LINKING_STAGES[LINKING_STAGES.index(EVIDENCE_STAGE) + 1 :]
    with opened(store, view) as db:
        for stage in (stage_with(model, explains=False), *later, GROUPS_STAGE):
            stage.run(db, config_of(view))
        return score(db).record


def print_left_out(sets: Sequence[Prepared], by: str, views: Sequence[str], pool: Executor) -> None:
    """Each set's record F1 and precision, by a model without its family or its language."""
    real = [one for one in sets if one.given.family]
    models = {
        key: pool.submit(fitted, [one for one in sets if getattr(one.given, by) != key])
        for key in {getattr(one.given, by) for one in real}
    }
    runs = {
        (one.given.name, view): pool.submit(
            scored, one.store, view, models[getattr(one.given, by)].result()
        )
        for one in real
        for view in views
        if view in one.examples
    }
    found = {key: run.result() for key, run in runs.items()}

    def cell(name: str, view: str) -> str:
        each = found.get((name, view))
        return f"{each.f1:.3f} ({each.precision:.2f})" if each else ""

    rows = [[one.given.name, *(cell(one.given.name, view) for view in views)] for one in real]
    by_view = [[each.f1 for key, each in found.items() if key[1] == view] for view in views]
    rows.append(["Mean", *(f"{mean(f1):.3f}" if f1 else "" for f1 in by_view)])
    print_table([f"Left out by {by}: record F1 (precision)", *views], rows)


_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@click.argument("data", type=_FOLDER)
@click.option("--preset", "presets", multiple=True, type=click.Choice(get_args(Preset)))
@click.option("--by", multiple=True, default=["family"], type=click.Choice(["family", "language"]))
@click.option("--view", "views", multiple=True, type=click.Choice(list(VIEWS)), help="To score.")
@click.option("--manifest", default=MANIFEST, type=click.Path(exists=True, path_type=Path))
@click.option("--into", type=_FOLDER, help="Write the model here, and not over the shipped one.")
@click.option("--keep", type=_FOLDER, help="Keep the cleaned sets here, and use those that are.")
def main(
    data: Path,
    presets: Sequence[Preset],
    by: Sequence[str],
    views: Sequence[str],
    manifest: Path,
    into: Path | None,
    keep: Path | None,
) -> None:
    """Fit on the sets in DATA, write the model, and print the left-out scores."""
    listed = labelled_sets(manifest, data)
    # Sums that several threads share would vary in their last digits, and the fit with them.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with (
        tempfile.TemporaryDirectory(prefix="grouplink-") as scratch,
        ProcessPoolExecutor(mp_context=get_context("spawn")) as pool,
    ):
        folder = keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for preset in presets or dict.fromkeys(one.preset for one in listed):
            given = [one for one in listed if one.preset == preset] + made_up_sets(preset, folder)
            sets = list(pool.map(prepared, given, [folder] * len(given)))
            target = into / model_file(preset).name if into else model_file(preset)
            target.write_text(model_text(pool.submit(fitted, sets).result()), "utf-8")
            for key in by:
                print_left_out(sets, key, views or ["whole", "no websites"], pool)


if __name__ == "__main__":
    main()
