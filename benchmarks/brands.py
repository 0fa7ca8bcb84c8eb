"""What a list of known brands adds to the time of a small run and of a large one.

python -m benchmarks.brands name-suggestion-index-8.0.20260918.tgz 1000000
"""

import tempfile
from pathlib import Path

import click

from benchmarks.listings import given_listings
from benchmarks.markdown import print_table
from benchmarks.processes import grouplink_run, measure


def _seconds(source: Path, folder: Path, repeats: int, *flags: str) -> float:
    runs = [measure(grouplink_run(source, folder / "out.parquet", *flags)) for _ in range(repeats)]
    return min(run.whole.seconds for run in runs if run)


@click.command()
@click.argument("brands", type=click.Path(exists=True))
@click.argument("given", metavar="FILE_OR_ROWS", default="1000000")
@click.option("--repeats", default=2, help="Runs of each kind, of which the fastest counts.")
def main(brands: str, given: str, repeats: int) -> None:
    """Link two rows, and then that many made-up listings or a file, without BRANDS and with it."""
    rows = []
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        small = folder / "small.csv"
        small.write_text("name\nIKEA Wembley\nMoa Books\n", "utf-8")
        for label, source in (("2", small), (given, given_listings(given, folder))):
            without = _seconds(source, folder, repeats)
            added = _seconds(source, folder, repeats, "--brands", brands) - without
            rows.append([label, f"{without:.1f}", f"{added:.1f}", f"{added / without:.0%}"])
    print_table(["Rows", "Seconds without", "Seconds added", "Share added"], rows)


if __name__ == "__main__":
    main()
