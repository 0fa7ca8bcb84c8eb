"""Fit the model's sections for people, and score each labelled set with and without its labels.

python -m benchmarks.fit_organisations DATA/ietf_authors.csv DATA/aff_springer.csv ... --write
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks.markdown import print_table
from benchmarks.views import fingerprint, opened, prepare
from grouplink_core.config import Config
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.evaluation import Scores, score
from grouplink_core.evidence import EVIDENCE_STAGE, Model, model_text, organisations, stage_with
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.tuning.examples import Examples, examples
from grouplink_core.tuning.fitting import fit_model

CONFIG = Config(preset="organisations")
STIFFNESS = 0.002
FITTED_VIEWS = ("whole", "no websites", "wrong values", "names only", "500 rows", "units only")
SCORED_VIEWS = ("whole", "no websites")


def _views(store: Path, views: tuple[str, ...]) -> Iterator[str]:
    """Those of the views that differ for this set."""
    seen = set()
    for view in views:
        with opened(store, view) as db:
            mark = fingerprint(db)
        if mark not in seen:
            seen.add(mark)
            yield view


def _examples(store: Path, view: str) -> list[Examples]:
    with opened(store, view, capped=True) as db:
        return examples(db, CONFIG)


def _scores(store: Path, view: str, model: Model) -> Scores:
    later = LINKING_STAGES[LINKING_STAGES.index(EVIDENCE_STAGE) + 1 :]
    with opened(store, view) as db:
        for stage in (stage_with(model), *later, GROUPS_STAGE):
            stage.run(db, CONFIG)
        return score(db)


def _cells(scores: Scores) -> list[str]:
    return [f"{x:.3f}" for x in (scores.pair.f1, scores.record.f1, scores.record.precision)]


@click.command()
@click.argument("sources", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--write", is_flag=True, help="Replace the shipped sections.")
def main(sources: tuple[Path, ...], write: bool) -> None:
    """Each of SOURCES has its truth beside it, as NAME.truth.csv."""
    if len(sources) < 2:
        raise click.UsageError("Give at least two sets, so that each can be left out.")
    with tempfile.TemporaryDirectory(prefix="grouplink-") as folder:
        stores = {Path(folder, f"{place}.duckdb"): source for place, source in enumerate(sources)}
        found = {}
        for store, source in stores.items():
            prepare(source, store, CONFIG)
            found[store] = [_examples(store, view) for view in _views(store, FITTED_VIEWS)]

        def fitted(without: Path | None = None) -> Model:
            return fit_model([v for s in stores if s != without for v in found[s]], STIFFNESS)

        model = fitted()
        if write:
            text = model_text(model, written_by="benchmarks.fit_organisations")
            Path(organisations.__file__).with_name("model.toml").write_text(text, "utf-8")
        figures = ["pair F1", "record F1", "record precision"]
        print_table(
            ["Set", *(f"Left out: {f}" for f in figures), *(f"Fitted: {f}" for f in figures)],
            (
                [
                    source.stem if view == "whole" else f"{source.stem}, {view}",
                    *_cells(_scores(store, view, fitted(without=store))),
                    *_cells(_scores(store, view, model)),
                ]
                for store, source in stores.items()
                for view in _views(store, SCORED_VIEWS)
            ),
        )


if __name__ == "__main__":
    main()
