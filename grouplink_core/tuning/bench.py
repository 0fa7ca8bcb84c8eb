"""A labelled input in a scratch database, on which stages rerun only as far as they must."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import READER_SETTINGS, Config, memory_bytes
from grouplink_core.engine import LINKING_STAGES, load_brands
from grouplink_core.errors import GrouplinkError
from grouplink_core.evidence import idle_settings
from grouplink_core.layout import Layout
from grouplink_core.reading import read_records, read_truth
from grouplink_core.sharding import check_cluster, run_stage
from grouplink_core.sql.database import scalar, scratch_database
from grouplink_core.stage import Stage
from grouplink_core.storage.urls import Source


class Bench:
    def __init__(self, db: DuckDBPyConnection, source: Source, truth: Path) -> None:
        self.db = db
        self.source = source
        self.truth = truth
        self._made_with: list[list[object]] = []
        """The settings behind the tables: those of `records`, then of each current stage."""
        read_truth(db, truth)
        schemas.VALUE_FIXES.create(db)

    def read(self, config: Config) -> None:
        if not self._is_current(0, config, READER_SETTINGS):
            read_records(self.db, self.source, config)
            self._made_with.append(_values(config, READER_SETTINGS))

    def run(self, config: Config, until: Stage = LINKING_STAGES[-1]) -> None:
        """Bring the tables up to `until` in line with `config`."""
        self.read(config)
        for place, stage in enumerate(LINKING_STAGES[: LINKING_STAGES.index(until) + 1], start=1):
            if not self._is_current(place, config, stage.settings):
                run_stage(stage, self.db, config)
                self._made_with.append(_values(config, stage.settings))

    def check_labels(self, say: Callable[[str], None]) -> None:
        """Say how many ids of the truth no record has. If that is all of them, it is refused."""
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

    def check_settings(self, config: Config, say: Callable[[str], None]) -> None:
        for line in idle_settings(config.evidence, Layout.load(self.db).preset):
            say(line)

    def _is_current(self, place: int, config: Config, settings: tuple[str, ...]) -> bool:
        if self._made_with[place : place + 1] == [_values(config, settings)]:
            return True
        del self._made_with[place:]
        return False


def _values(config: Config, settings: tuple[str, ...]) -> list[object]:
    return [getattr(config, key) for key in settings]


@contextmanager
def open_bench(source: Source, truth: Path, config: Config) -> Iterator[Bench]:
    check_cluster(config)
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
