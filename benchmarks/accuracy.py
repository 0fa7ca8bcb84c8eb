"""Accuracy on labelled files: as it is, without each rule, at other thresholds, with wrong values.

python -m benchmarks.accuracy scores|rules|thresholds|wrong-values FILE...

Each FILE has the columns `id` and so on, and its truth beside it, as NAME.truth.csv.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import click
from duckdb import DuckDBPyConnection

from benchmarks.markdown import print_table
from grouplink_core.config import Config, EvidenceSettings
from grouplink_core.database import connect, run_script
from grouplink_core.engine import LINKING_STAGES, run_stages
from grouplink_core.evaluation import Scores, score
from grouplink_core.evidence import EVIDENCE_STAGE
from grouplink_core.evidence.stage import RULES, apply_rules
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.reading import read_frame, read_records, read_truth

# The rules that only add verdicts or claims, so that the others still run without them.
OPTIONAL_RULES = (
    "services", "strays", "misfits", "outposts", "premises", "misspellings", "twin_domains",
    "branch_sites", "national_sites", "unit_sites", "brands", "frequent_names",
    "distinctive_names", "local_names", "siteless_brands",
)  # fmt: skip
OTHER_THRESHOLDS = {
    "most": (0.6, 0.8),
    "some": (0.2, 0.35),
    "rare": (0.05, 0.15),
    "several": (2, 4),
    "many": (6, 15),
    "common_word": (10, 40),
}

_files = click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))


def _linked(source: Path, config: Config | None = None) -> DuckDBPyConnection:
    db = connect()
    read_truth(db, source.with_suffix(".truth.csv"))
    read_records(db, source, config or Config())
    run_stages(db, config or Config())
    return db


def _relink(db: DuckDBPyConnection, rules: Sequence[str], config: Config) -> Scores:
    replace(EVIDENCE_STAGE, fill=partial(apply_rules, rules=rules)).run(db, config)
    for stage in (*LINKING_STAGES[LINKING_STAGES.index(EVIDENCE_STAGE) + 1 :], GROUPS_STAGE):
        stage.run(db, config)
    return score(db)


def _without(rule: str | None) -> Sequence[str]:
    return [name for name in RULES["grouplink"] if name != rule]


def _both(scores: Scores) -> str:
    return f"{scores.pair.f1:.3f}/{scores.record.f1:.3f}".replace("0.", ".")


def _change(before: Scores, after: Scores) -> str:
    changes = (after.pair.f1 - before.pair.f1, after.record.f1 - before.record.f1)
    shown = "/".join(f"{round(c, 3) + 0:+.3f}".replace("0.", ".") for c in changes)
    return "" if shown == "+.000/+.000" else shown


def _print_changes(
    title: str, files: Sequence[Path], variants: dict[str, tuple[Sequence[str], Config]]
) -> None:
    linked = [(db := _linked(file), score(db)) for file in files]
    rows = (
        [label, *(_change(before, _relink(db, *variant)) for db, before in linked)]
        for label, variant in variants.items()
    )
    print_table([title, *(file.stem for file in files)], rows)


@click.group()
def main() -> None:
    """Figures are pair F1 / record F1."""


@main.command()
@_files
def scores(files: Sequence[Path]) -> None:
    """The default method and the paper's."""

    def row(file: Path) -> list[str]:
        ours, paper = (score(_linked(file, Config(method=m))) for m in ("grouplink", "paper"))
        return [file.stem, _both(ours), f"{ours.record.precision:.3f}", _both(paper)]

    print_table(["Set", "Grouplink", "Record precision", "`--method paper`"], map(row, files))


@main.command()
@_files
def rules(files: Sequence[Path]) -> None:
    """The change when one rule is taken out."""
    _print_changes("Without", files, {f"`{r}`": (_without(r), Config()) for r in OPTIONAL_RULES})


@main.command()
@_files
def thresholds(files: Sequence[Path]) -> None:
    """The change when one threshold is moved."""
    variants = {
        f"`{name}: {value}`": Config(evidence=EvidenceSettings.model_validate({name: value}))
        for name, values in OTHER_THRESHOLDS.items()
        for value in values
    }
    _print_changes("With", files, {k: (RULES["grouplink"], c) for k, c in variants.items()})


def _with_wrong_values(
    file: Path, without: str | None, **trial: object
) -> tuple[Scores, tuple[int, ...]]:
    with connect() as db:
        rows = db.read_csv(str(file), all_varchar=True)
        rows.create("clean")
        spoilt = run_script(db, __package__, "wrong_values.sql", **trial).df()
        read_truth(db, file.with_suffix(".truth.csv"))
        read_frame(db, spoilt, Config())
        run_stages(db, Config())
        scores = _relink(db, _without(without), Config()) if without else score(db)
        return scores, run_script(db, __package__, "wrong_values_found.sql").fetchall()[0]


@main.command("wrong-values")
@_files
@click.option("--seeds", default=5, help="Trials of each share.")
@click.option("--without", type=click.Choice(OPTIONAL_RULES), help="A rule to take out.")
@click.option("--url-only", is_flag=True, help="Leave the phones as they are.")
def wrong_values(files: Sequence[Path], seeds: int, without: str | None, url_only: bool) -> None:
    """Give a share of the listings in CSV files another listing's `phone` and `url`."""

    def results() -> Iterator[list[str]]:
        for file in files:
            clean = score(_linked(file)).pair.f1
            for share in (0.01, 0.05):
                outcomes, counts = zip(
                    *(
                        _with_wrong_values(
                            file, without, share=share, seed=seed, phones=not url_only
                        )
                        for seed in range(seeds)
                    ),
                    strict=True,
                )
                falls = [clean - outcome.pair.f1 for outcome in outcomes]
                planted, found, listed, right = map(sum, zip(*counts, strict=True))
                yield [
                    f"{file.stem}, {share:.0%}",
                    f"{sum(falls) / seeds:.3f}",
                    f"{max(falls):.3f}",
                    f"{found / max(planted, 1):.0%} of {planted:,}",
                    f"{right / max(listed, 1):.0%} of {listed:,}",
                ]

    headers = [
        "Mean fall of pair F1",
        "Worst",
        "Planted values found",
        "Suspects that were planted",
    ]
    print_table(["Trial", *headers], results())


if __name__ == "__main__":
    main()
