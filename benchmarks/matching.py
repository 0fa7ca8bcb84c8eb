"""How well and how quickly new rows are matched against an earlier result.

python -m benchmarks.matching held-back FILE...
python -m benchmarks.matching by-date FILE DATE_COLUMN NAME_COLUMN
python -m benchmarks.matching speed FILE
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click
import pandas as pd

from grouplink_core import link, linkage

FILE = click.Path(exists=True, path_type=Path)


def read(path: Path) -> pd.DataFrame:
    if path.suffix == ".parquet":
        return pd.read_parquet(path)
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def grouplink(*arguments: object) -> None:
    command = [sys.executable, "-m", "grouplink_pipeline", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)


@click.group(help=__doc__)
def main() -> None:
    pass


def held_back_rows(table: pd.DataFrame, seed: int) -> pd.DataFrame:
    """A random 1% of the rows, with the group that `match` gives and the one that it should.

    A row should get the earlier group that most of its mates in the whole run were in.
    """
    held = table.sample(frac=0.01, random_state=seed)
    earlier = linkage(table.drop(held.index))
    whole = link(table).group_id
    mates = pd.DataFrame({"whole": whole.drop(held.index), "earlier": earlier.groups.group_id})
    usual = mates.value_counts().sort_index().sort_values(ascending=False, kind="stable")
    wanted = usual.reset_index().drop_duplicates("whole").set_index("whole").earlier
    found = earlier.match(held)
    given = found.group_id.where(found.group_id.isin(earlier.chains.group_id))
    return found.assign(given=given, wanted=whole[held.index].map(wanted))


@main.command()
@click.argument("files", type=FILE, nargs=-1)
@click.option("--seed", default=0)
def held_back(files: tuple[Path, ...], seed: int) -> None:
    """Match a random 1% of each file against the rest."""
    for file in files:
        rows = held_back_rows(read(file), seed)
        members, others = rows[rows.wanted.notna()], rows[rows.wanted.isna()]
        click.echo(
            f"{file.stem}: {(members.given == members.wanted).sum()} of {len(members)} members got "
            f"their group, and {others.given.notna().sum()} of {len(others)} other rows got one."
        )


@main.command()
@click.argument("file", type=FILE)
@click.argument("date")
@click.argument("name")
def by_date(file: Path, date: str, name: str) -> None:
    """Cut a file in two by date, and count the later rows that keep their name's id."""
    table = read(file).sort_values(date, kind="stable")
    with tempfile.TemporaryDirectory() as scratch:
        at = Path(scratch)
        table[: len(table) // 2].to_parquet(at / "2026-01.parquet", index=False)
        table[len(table) // 2 :].to_parquet(at / "2026-02.parquet", index=False)
        ways = {
            "in a project": ("--project", at / "project", "--accept"),
            "with --against": ("--against", at / "chains.csv"),
        }
        first = ("-o", at / "earlier.parquet", "--chains", at / "chains.csv")
        grouplink("run", at / "2026-01.parquet", *first, *ways["in a project"])
        ids = read(at / "earlier.parquet").groupby(name).group_id.first().dropna()
        for way, flags in ways.items():
            grouplink("run", at / "2026-02.parquet", "-o", at / "later.parquet", *flags)
            later = read(at / "later.parquet")
            known = later[later[name].isin(ids.index)]
            kept = (known.group_id == known[name].map(ids)).mean()
            click.echo(f"{way}: {kept:.2%} of {len(known):,} rows kept their id.")


@main.command()
@click.argument("file", type=FILE)
def speed(file: Path) -> None:
    """Time linking a file, and matching 20 of its rows against the result."""
    table = read(file)
    held = table.sample(20, random_state=0)
    rest = table.drop(held.index)
    clocks = {"seconds": time.perf_counter, "processor seconds": time.process_time}
    start = [clock() for clock in clocks.values()]
    earlier = linkage(rest)
    linked = [clock() for clock in clocks.values()]
    earlier.match(held)
    matched = [clock() for clock in clocks.values()]
    for unit, one, two, three in zip(clocks, start, linked, matched, strict=True):
        share = (three - two) / (two - one)
        click.echo(f"{unit}: linkage {two - one:.2f}, match {three - two:.2f} ({share:.1%})")


if __name__ == "__main__":
    main()
