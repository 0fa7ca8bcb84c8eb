"""Fit the model on labelled files, and score each with a model that was fitted without it.

python -m benchmarks.fit DATA/*.csv --made-up tests/cases/same_name.csv ... --write

Each file has its truth beside it, as NAME.truth.csv. Listings and people fit separate sections.
"""

import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from importlib.resources import files
from math import log
from multiprocessing import get_context
from pathlib import Path
from statistics import mean

import click
from duckdb import DuckDBPyConnection

from benchmarks.markdown import print_table
from benchmarks.views import VIEWS, distinct_views, opened, prepare
from grouplink_core.config import Config, Preset
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.evaluation import Scores, score
from grouplink_core.evidence import EVIDENCE_STAGE, Model, model_text, stage_with
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.layout import Layout
from grouplink_core.tuning.examples import Examples, examples
from grouplink_core.tuning.fitting import fit_model

STIFFNESS: dict[Preset, float] = {"chains": 0.003, "organisations": 0.002}
FOLDERS: dict[Preset, str] = {"chains": "chances", "organisations": "organisations"}
VIEW_WEIGHTS = {"whole": 3, "no websites": 2}
"""Every other view has 1."""
MADE_UP_WEIGHT = 0.33


@dataclass(frozen=True)
class Labelled:
    source: Path
    store: Path
    made_up: bool
    by_owner: bool
    doubled: bool
    preset: Preset = "chains"
    found: Sequence[Sequence[Examples]] = ()


def _with_examples(given: Labelled) -> Labelled:
    prepare(given.source, given.store)
    with opened(given.store) as db:
        preset = Layout.load(db).preset
    views = distinct_views(given.store, ["whole"] if given.made_up else VIEWS)
    # A set with websites is two sets: users bring it with them and without.
    whole = MADE_UP_WEIGHT if given.made_up else 1.5 if "no websites" in views else 1
    share = whole * (1 + given.doubled) / sum(VIEW_WEIGHTS.get(view, 1) for view in views)
    found = []
    for view in views:
        with opened(given.store, view, capped=not given.made_up) as db:
            weight = share * VIEW_WEIGHTS.get(view, 1)
            found.append([_weighted(e, given, weight) for e in examples(db, Config())])
    return replace(given, preset=preset, found=found)


def _weighted(found: Examples, given: Labelled, weight: float) -> Examples:
    rows = found.rows.assign(weight=found.rows["weight"] * weight)
    if given.by_owner:
        large = rows["carriers"] >= log(10) if "carriers" in rows else True
        rows = rows[(rows["truth"] >= 0.7) & large].assign(weight=lambda r: r["weight"] / 2)
    return replace(found, rows=rows)


def _fitted(sets: Sequence[Labelled]) -> Model:
    return fit_model([view for one in sets for view in one.found], STIFFNESS[sets[0].preset])


def _link_with(db: DuckDBPyConnection, model: Model) -> Scores:
    later = LINKING_STAGES[LINKING_STAGES.index(EVIDENCE_STAGE) + 1 :]
    for stage in (stage_with(model), *later, GROUPS_STAGE):
        stage.run(db, Config())
    return score(db)


def _scores(store: Path, views: Sequence[str], model: Model) -> list[Scores]:
    def one(view: str) -> Scores:
        with opened(store, view) as db:
            return _link_with(db, model)

    return [one(view) for view in views]


def _rows(
    sets: Sequence[Labelled], model: Model, pool: ProcessPoolExecutor
) -> Iterator[tuple[str, list[float]]]:
    trials = []
    for one in sets:
        if not one.made_up:
            views = distinct_views(one.store, ["whole", "no websites"])
            without = _fitted([other for other in sets if other is not one])
            runs = [pool.submit(_scores, one.store, views, m) for m in (without, model)]
            trials.append((one.source.stem, views, runs))
    for name, views, runs in trials:
        for view, *both in zip(views, *(run.result() for run in runs), strict=True):
            figures = [x for s in both for x in (s.pair.f1, s.record.f1, s.record.precision)]
            yield name if view == "whole" else f"{name}, {view}", figures


_FILE = click.Path(exists=True, path_type=Path)


@click.command()
@click.argument("sources", nargs=-1, required=True, type=_FILE)
@click.option("--made-up", multiple=True, type=_FILE, help="Counts for less, and is not scored.")
@click.option(
    "--by-owner",
    multiple=True,
    type=_FILE,
    help="Its labels split franchises, so only its large true chains are learned from.",
)
@click.option("--double", multiple=True, type=_FILE, help="Counts twice.")
@click.option("--write", is_flag=True, help="Replace the shipped model.")
def main(
    sources: tuple[Path, ...],
    made_up: tuple[Path, ...],
    by_owner: tuple[Path, ...],
    double: tuple[Path, ...],
    write: bool,
) -> None:
    """Fit on SOURCES, and print each one's scores: left out of the fit, and in it."""
    every = sorted({*sources, *made_up, *by_owner, *double}, key=lambda path: (path.stem, path))
    every = [path for path in every if path.with_suffix(".truth.csv").exists()]
    with (
        tempfile.TemporaryDirectory(prefix="grouplink-") as folder,
        ProcessPoolExecutor(mp_context=get_context("spawn")) as pool,
    ):
        given = [
            Labelled(
                path,
                Path(folder, f"{place}.duckdb"),
                path in made_up,
                path in by_owner,
                path in double,
            )
            for place, path in enumerate(every)
        ]
        labelled = list(pool.map(_with_examples, given))
        for preset, home in FOLDERS.items():
            sets = [one for one in labelled if one.preset == preset]
            if len(sets) < 2:
                continue
            model = _fitted(sets)
            if write:
                target = files("grouplink_core.evidence").joinpath(home, "model.toml")
                Path(str(target)).write_text(model_text(model), "utf-8")
            rows = list(_rows(sets, model, pool))
            rows.append(("Mean", [mean(c) for c in zip(*(f for _, f in rows), strict=True)]))
            figures = ["pair F1", "record F1", "record precision"]
            print_table(
                ["Set", *(f"{fit}: {f}" for fit in ("Left out", "Fitted") for f in figures)],
                ([name, *(f"{x:.3f}" for x in row)] for name, row in rows),
            )


if __name__ == "__main__":
    main()
