"""A labelled input in a scratch database, on which stages rerun only as far as they must."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import READER_SETTINGS, Config, memory_bytes
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.errors import GrouplinkError
from grouplink_core.evidence import idle_settings
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.layout import Layout
from grouplink_core.reading import read_records, read_truth
from grouplink_core.sql.database import scalar, scratch_database
from grouplink_core.stage import Stage
from grouplink_core.storage.urls import Source


class Bench:
    def __init__(self, db: DuckDBPyConnection, source: Source, truth: Path) -> None:
        self.db = db
        self.source = source
        self.truth = truth
        self._steps: list[tuple[list[object], float]] = []
        """The settings and seconds behind the tables: of `records`, then of each current stage."""
        read_truth(db, truth)
        schemas.VALUE_FIXES.create(db)

    def run(self, config: Config, until: Stage | None = LINKING_STAGES[-1]) -> float:
        """Bring the tables up to `until` in line with `config`, and give the seconds behind them.

        With None the input is only read.
        """
        steps = [None, *LINKING_STAGES]
        for place, stage in enumerate(steps[: steps.index(until) + 1]):
            values = [
                getattr(config, key) for key in (stage.settings if stage else READER_SETTINGS)
            ]
            if place == len(self._steps) or self._steps[place][0] != values:
                del self._steps[place:]
                start = perf_counter()
                if stage:
                    stage.run(self.db, config)
                else:
                    read_records(self.db, self.source, config)
                self._steps.append((values, perf_counter() - start))
        return sum(seconds for _, seconds in self._steps[: place + 1])

    def check(self, config: Config, say: Callable[[str], None]) -> None:
        """Read the input, and name labels and settings that do nothing. Some label must fit."""
        self.run(config, None)
        labels = scalar(self.db, "SELECT count(*) FROM truth")
        [(unmatched, example)] = self.db.execute(
            "SELECT count(*), min(record_id) FROM truth ANTI JOIN records USING (record_id)"
        ).fetchall()
        if not labels:
            raise GrouplinkError(f"{self.truth} has no rows. Give it a row for each known record.")
        if unmatched == labels:
            raise GrouplinkError(
                f"None of the ids in {self.truth}, such as {example!r}, is the id of a record in "
                f"{self.source}. Check that the files belong together, or name the id column in "
                "a configuration: `columns: {HEADER: id}`."
            )
        if unmatched:
            say(f"Not scored: {unmatched:,} ids of {self.truth} that no record has.")
        for line in idle_settings(config.evidence, Layout.load(self.db).preset):
            say(line)


@contextmanager
def open_bench(source: Source, truth: Path, config: Config) -> Iterator[Bench]:
    with scratch_database(memory_bytes(config.run)) as db:
        load_brands(db, [Path(each) for each in config.brands])
        yield Bench(db, source, truth)


def find(db: DuckDBPyConnection, grouping: str) -> None:
    """Make a query of `rec` and `group_id` the table `found`, with a row for each record."""
    db.execute(
        f"""CREATE OR REPLACE TABLE found AS
        SELECT record_id, group_id FROM records LEFT JOIN ({grouping}) USING (rec)"""
    )


def with_copies(grouping: str) -> str:
    """A grouping of sites as one of records: a copy is with its lead, if that has company."""
    return f"""WITH leads AS (
            FROM ({grouping}) ANTI JOIN copies USING (rec) WHERE group_id NOT NULL
            QUALIFY count(*) OVER (PARTITION BY group_id) > 1)
        SELECT rec, group_id FROM leads
        UNION ALL SELECT copies.rec, group_id FROM copies JOIN leads ON leads.rec = lead"""


CLUSTERS = with_copies("SELECT rec, cluster AS group_id FROM clusters")
CORES = with_copies("SELECT rec, core AS group_id FROM cores")
SAME_NAMES = "SELECT rec, name AS group_id FROM cleaned_records"
