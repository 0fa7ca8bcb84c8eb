"""A run from and to a PostgreSQL on loopback, beside the same run from and to Parquet.

python -m benchmarks.warehouse 1000000
"""

import tempfile
from pathlib import Path
from statistics import median

import click
import pyarrow.parquet as pq

from benchmarks.listings import given_listings
from benchmarks.markdown import print_table
from benchmarks.postgres_server import postgres_server
from benchmarks.processes import Measured, grouplink_command, grouplink_run, measure


@click.command()
@click.argument("given", metavar="PARQUET_OR_ROWS", default="1000000")
@click.option("--rounds", default=3, help="The two runs take turns, and the median counts.")
def main(given: str, rounds: int) -> None:
    """Link that many made-up listings, or a Parquet file of plain columns."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name, postgres_server() as server:
        source = given_listings(given, Path(name))
        server.store("shops", pq.read_table(source))
        server.run("VACUUM shops")
        address = server.with_password
        commands = {
            "Parquet": grouplink_run(source, Path(name, "groups.parquet")),
            "PostgreSQL": grouplink_command("run", address, "--table", "shops", "-o", address),
        }
        runs: dict[str, list[Measured]] = {label: [] for label in commands}
        for _ in range(rounds):
            for label, command in commands.items():
                runs[label] += filter(None, [measure(command)])
        [(written,)] = server.ask("SELECT count(*) FROM groups")
        if written != pq.read_metadata(source).num_rows:
            raise click.ClickException(f"The table has {written:,} rows, and the input has not.")

    seconds = {label: median(run.whole.seconds for run in runs[label]) for label in runs}
    print_table(
        ["From and to", "Seconds", "× Parquet", "Reading", "Writing", "Peak memory, GB"],
        [
            [
                label,
                f"{seconds[label]:.1f}",
                f"{seconds[label] / seconds['Parquet']:.2f}",
                *(f"{median(r.steps[s].seconds for r in each):.1f}" for s in ("records", "output")),
                f"{max(run.whole.peak_bytes for run in each) / 1e9:.2f}",
            ]
            for label, each in runs.items()
        ],
    )


if __name__ == "__main__":
    main()
