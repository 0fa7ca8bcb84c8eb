"""Accuracy on labelled files: beside the paper's rules, with wrong values, and of `confidence`.

python -m benchmarks.accuracy scores|components|wrong-values|confidence FILE...

Each FILE has its truth beside it, as NAME.truth.csv. `training.fit` gives the left-out scores.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

import click
import pandas as pd
from duckdb import DuckDBPyConnection

from benchmarks.markdown import print_table
from grouplink_core.blocking import BLOCKS_STAGE
from grouplink_core.config import Config, Method
from grouplink_core.engine import run_stages
from grouplink_core.evaluation import Scores, score
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.reading import read_frame, read_records, read_truth
from grouplink_core.sql.database import connect, run_script

CONFIDENCE_STEPS = (0, 0.5, 0.6, 0.7, 0.8, 0.9, 1)

_files = click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))


def _linked(source: Path, config: Config | None = None) -> DuckDBPyConnection:
    db = connect()
    read_truth(db, source.with_suffix(".truth.csv"))
    read_records(db, source, config or Config())
    run_stages(db, config or Config())
    return db


def _both(scores: Scores) -> str:
    return f"{scores.pair.f1:.3f}/{scores.record.f1:.3f}".replace("0.", ".")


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
@click.option("--method", default="grouplink", type=click.Choice(get_args(Method)))
def components(files: Sequence[Path], method: Method) -> None:
    """Record F1 with cores and clustering, and with connected components of the same evidence."""
    config = Config(method=method)

    def both(file: Path) -> tuple[float, float]:
        db = _linked(file, config)
        whole = score(db).record.f1
        db.execute("DELETE FROM name_keys; DELETE FROM clusters")
        BLOCKS_STAGE.run(db, config)
        db.execute(
            "INSERT INTO clusters SELECT block, rec, block, 'core', 1, NULL, NULL FROM blocks"
        )
        GROUPS_STAGE.run(db, config)
        return whole, score(db).record.f1

    found = pd.DataFrame(map(both, files), index=[file.stem for file in files])
    found.loc["Mean"] = found.mean()
    print_table(
        ["Set", "Cores and clustering", "Connected components", "Gain"],
        ([name, f"{a:.3f}", f"{b:.3f}", f"{a - b:+.3f}"] for name, a, b in found.itertuples()),
    )


@main.command()
@_files
def confidence(files: Sequence[Path]) -> None:
    """How much of its group is truly with a record, by its confidence. Each set counts alike."""
    sets = {file.stem: run_script(_linked(file), __package__, "company.sql").df() for file in files}
    doubted = {}
    for name, rows in sets.items():
        wrong = (1 - rows["truly"]).sum()
        doubted[name] = (1 - rows["truly"][: len(rows) // 5]).sum() / wrong if wrong else 1.0
    doubted["Mean"] = sum(doubted.values()) / len(doubted)
    print_table(
        ["Set", "Wrong company in the least confident fifth"],
        ([name, f"{share:.0%}"] for name, share in doubted.items()),
    )
    every = pd.concat(rows.assign(weight=1 / len(rows) / len(sets)) for rows in sets.values())
    steps = every.groupby(pd.cut(every["confidence"], list(CONFIDENCE_STEPS)), observed=True)
    print_table(
        ["Confidence", "Grouped records", "Truly with the record"],
        (
            [
                str(step),
                f"{rows['weight'].sum():.0%}",
                f"{(rows['truly'] * rows['weight']).sum() / rows['weight'].sum():.2f}",
            ]
            for step, rows in steps
        ),
    )


def _with_wrong_values(file: Path, **trial: object) -> tuple[Scores, tuple[int, ...]]:
    with connect() as db:
        db.read_csv(str(file), all_varchar=True).create("clean")
        spoilt = run_script(db, __package__, "wrong_values.sql", **trial).df()
        read_truth(db, file.with_suffix(".truth.csv"))
        read_frame(db, spoilt, Config())
        run_stages(db, Config())
        return score(db), run_script(db, __package__, "wrong_values_found.sql").fetchall()[0]


@main.command("wrong-values")
@_files
@click.option("--seeds", default=5, help="Trials of each share.")
@click.option("--url-only", is_flag=True, help="Leave the phones as they are.")
def wrong_values(files: Sequence[Path], seeds: int, url_only: bool) -> None:
    """Give a share of the listings in CSV files another listing's `phone` and `url`."""

    def results() -> Iterator[list[str]]:
        for file in files:
            clean = score(_linked(file)).pair.f1
            for share in (0.01, 0.05):
                trials = [
                    _with_wrong_values(file, share=share, seed=seed, phones=not url_only)
                    for seed in range(seeds)
                ]
                falls = [clean - outcome.pair.f1 for outcome, _ in trials]
                planted, found, listed, right = map(sum, zip(*(n for _, n in trials), strict=True))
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
