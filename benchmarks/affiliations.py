"""The time of `grouplink run` on distinct lines of affiliation, beside as many listings.

python -m benchmarks.affiliations 1000000
"""

import tempfile
from pathlib import Path

import click

from benchmarks.listings import given_listings
from benchmarks.markdown import print_table
from benchmarks.processes import grouplink_run, measure
from grouplink_core.sql.database import connect, run_script


def write_affiliations(rows: int, path: Path) -> None:
    with connect() as db:
        run_script(db, __package__, "affiliations.sql", rows=rows)
        db.sql("SELECT 'r' || n AS id, affiliation FROM affiliations").write_parquet(str(path))


@click.command()
@click.argument("rows", type=click.IntRange(min=100), default=1_000_000)
@click.option("--listings", type=click.Path(exists=True), help="In place of made-up ones.")
def main(rows: int, listings: str | None) -> None:
    """Link ROWS made-up affiliations, and as many listings."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        write_affiliations(rows, lines := folder / "affiliations.parquet")
        shops, people = (
            measure(grouplink_run(source, folder / f"groups of {source.stem}.parquet"))
            for source in (given_listings(listings or str(rows), folder), lines)
        )
    assert shops and people
    print_table(
        ["Input", "Seconds", "× listings", "CPU seconds", "Peak memory, GB"],
        [
            [
                label,
                f"{run.whole.seconds:.1f}",
                f"{run.whole.seconds / shops.whole.seconds:.2f}",
                f"{run.cpu_seconds:.1f}",
                f"{run.whole.peak_bytes / 1e9:.2f}",
            ]
            for label, run in (("listings", shops), ("affiliations", people))
        ],
    )


if __name__ == "__main__":
    main()
