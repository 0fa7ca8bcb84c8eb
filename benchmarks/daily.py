"""What daily use costs beside a plain run: CSV, the report, a project, a fix, `explain`.

python -m benchmarks.daily 1000000
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks.listings import given_listings
from benchmarks.markdown import print_table
from benchmarks.processes import (
    grouplink_command,
    grouplink_run,
    measure,
    peer_command,
    without_start_up,
)
from grouplink_core.sql.database import connect

PLAIN, FIRST = "Plain run", "First run in a project"


def _commands(source: Path, folder: Path, project: Path) -> Iterator[tuple[str, str, list[str]]]:
    """Each command with its name and that of its yardstick. Run each before asking for the next."""
    out, where = folder / "groups.parquet", ["--project", str(project)]
    yield "Floor", "Floor", peer_command("floor", source, folder)
    yield PLAIN, "Floor", grouplink_run(source, out)
    yield "From CSV", PLAIN, grouplink_run(folder / "listings.csv", out)
    yield "With `--report`", PLAIN, grouplink_run(source, out, "--report", f"{folder}/report.html")
    yield FIRST, PLAIN, grouplink_run(source, out, *where)
    with connect() as db:
        members = db.read_parquet(str(out)).filter("group_id NOT NULL")
        largest = members.aggregate("min(record_id), count(*)", "group_id").order("#2 DESC")
        one, other = (record for record, _ in largest.limit(2).fetchall())
    explain = grouplink_command("explain", *where)
    yield "`explain`, one record", "Floor", [*explain, one]
    yield "`explain`, two records", "Floor", [*explain, one, other]
    (project / "fixes.csv").write_text(f"action,record_id,other_id\ntogether,{one},{other}\n")
    yield "Rerun after a `together`", FIRST, grouplink_run(source, out, *where)


@click.command()
@click.argument("given", metavar="FILE_OR_ROWS", default="1000000")
@click.option("--rounds", default=5, help="Each time is the least of this many: noise only adds.")
@click.option("--report-only", is_flag=True, help="Stop after the run with `--report`.")
def main(given: str, rounds: int, report_only: bool) -> None:
    """Link that many made-up listings, or a Parquet file with the same columns."""
    seconds: dict[str, list[float]] = {}
    yardsticks = {}
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        source = given_listings(given, folder)
        with connect() as db:
            db.read_parquet(str(source)).write_csv(str(folder / "listings.csv"))
        for number in range(rounds):
            for label, yardstick, command in _commands(source, folder, folder / f"project{number}"):
                if report_only and label == FIRST:
                    break
                run = measure(command)
                assert run is not None
                cost = without_start_up(run) if label == "Floor" else run.whole
                seconds.setdefault(label, []).append(cost.seconds)
                yardsticks[label] = yardstick
        size = (folder / "report.html").stat().st_size

    def row(label: str) -> list[str]:
        least, yardstick = min(seconds[label]), yardsticks[label]
        ratio = f"{least / min(seconds[yardstick]):.2f} × {yardstick.lower()}"
        return [label, f"{least:.1f}", f"{max(seconds[label]):.1f}", ratio]

    print_table(["Command", "Least, s", "Most, s", "Ratio of the least"], map(row, seconds))
    print(f"The report has {size / 1e6:.1f} MB.")


if __name__ == "__main__":
    main()
