"""What the assets of one run share: the inputs, one connection, and the snapshot's lock."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config, memory_bytes
from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import follow_fixes, nearest_results
from grouplink_core.layout import Layout
from grouplink_core.reading import (
    read_frame,
    read_records,
    read_truth,
    store_link_fixes,
    store_value_fixes,
)
from grouplink_core.sharding import storing
from grouplink_core.sql.database import connect, scalar, scratch_database
from grouplink_core.sql.interrupts import interruptible
from grouplink_core.storage.temporary import temporary_folder
from grouplink_core.storage.urls import Server, Source, remembered
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.arrival import wait_for
from grouplink_pipeline.project.delivery import Delivery, received, records_digest
from grouplink_pipeline.project.exports import (
    changed_while_read,
    export_digest,
    require_same_table,
)
from grouplink_pipeline.project.files import digest
from grouplink_pipeline.project.freshness import Freshness
from grouplink_pipeline.project.graph import ASSETS, WITHOUT_TABLES
from grouplink_pipeline.project.inputs import Inputs, Options
from grouplink_pipeline.project.memory import default_memory
from grouplink_pipeline.project.observed import EXPORT
from grouplink_pipeline.project.runs import running
from grouplink_pipeline.project.snapshot import Snapshot, drop_retired_tables

if TYPE_CHECKING:
    from grouplink_core.sharding.store import Store


class Session:
    """Open until `stack` is closed. It keeps nothing: its tables and files are temporary."""

    keeps_tables = False
    """A project keeps a copy of each table, so that its reruns need nothing of the storage."""

    def __init__(self, stack: ExitStack, inputs: Inputs) -> None:
        self._stack = stack
        self.inputs = inputs
        self.after_reading: Callable[[], None] = lambda: None
        """May refuse the records, before any time is spent on linking them."""
        self._truth_loaded = False
        self._folder: Path | None = None

    @property
    def config(self) -> Config:
        """The settings, with this run's share of the memory limit."""
        share = (memory_bytes(self.inputs.config.run) or default_memory()) // self._sharers()
        run = self.inputs.config.run.model_copy(
            update={"memory_limit": f"{max(share // 10**6, 1)}MB"}
        )
        return self.inputs.config.model_copy(update={"run": run})

    @cached_property
    def db(self) -> DuckDBPyConnection:
        db = self._stack.enter_context(self._connect())
        return self._stack.enter_context(interruptible(db))

    @cached_property
    def store(self) -> "Store | None":
        return self._stack.enter_context(storing(self.db, self.config, copies=self.keeps_tables))

    def load_truth(self) -> None:
        """Read the truth into its table, once in a run. A file with only a header is no truth."""
        if not self._truth_loaded:
            if self.inputs.truth:
                read_truth(self.db, self.inputs.truth)
            if not self.inputs.truth or not scalar(self.db, "SELECT count(*) FROM truth"):
                self.db.execute("DROP TABLE IF EXISTS truth")
            self._truth_loaded = True

    @property
    def result(self) -> Path:
        """The folder for the files of `groups` and of the assets after it."""
        self._folder = self._folder or self._stack.enter_context(temporary_folder())
        return self._folder

    def _connect(self) -> DuckDBPyConnection:
        return self._stack.enter_context(scratch_database(memory_bytes(self.config.run)))

    def _sharers(self) -> int:
        return 1


class SnapshotSession(Session):
    """A run in a project. It holds the snapshot's lock and tracks what is up to date."""

    keeps_tables = True

    def __init__(
        self,
        stack: ExitStack,
        snapshot: Snapshot,
        notify: Callable[[str], None],
        *,
        options: Options | None = None,
        slots: int = 1,
        hindrance: Callable[[Source], str | None] | None = None,
    ) -> None:
        """`options` replace the remembered ones, and `slots` runs may be going on at once.

        The session opens only once `hindrance` finds nothing against reading the export.
        """
        self._completed = False
        stack.callback(self._apply_keep)  # runs last, once the lock is free
        stack.enter_context(snapshot.locked(notify))

        def gather() -> Inputs:
            if options:
                return Inputs.gather(options, snapshot.project, snapshot.name)
            return snapshot.inputs()

        inputs = gather()
        if hindrance and hindrance(inputs.source):
            wait_for(inputs.source, hindrance, notify)
            inputs = gather()
        super().__init__(stack, inputs)
        self.name = snapshot.name
        self.snapshot = snapshot
        self.freshness = Freshness(snapshot, inputs)
        self.delivery: Delivery | None = None
        """What `records` reads in place of the export, in a team's pipeline."""
        self._slots = slots

    @property
    def result(self) -> Path:
        return self.snapshot.project.published(self.name)

    def read_export(self) -> Layout:
        """Fill `records`, and fail if the export did not lie still meanwhile."""
        if self.delivery:
            return self._receive(self.delivery)
        if self.inputs.is_past:
            require_same_table(self.snapshot, self.inputs)
        layout = read_records(self.db, self.inputs.source, self.config)
        self.require_same_export()
        return layout

    def require_same_export(self) -> None:
        if isinstance(self.inputs.source, Server):
            return  # one query saw all of its table at one moment, whatever is written meanwhile
        now = export_digest(self.snapshot, self.inputs)
        if digest(now) != self.freshness.versions[EXPORT]:
            raise changed_while_read(self.inputs.source)

    def _receive(self, delivery: Delivery) -> Layout:
        value: Any = delivery.value
        is_path = isinstance(value, str | PathLike)
        self.snapshot.remember(Options(source=remembered([str(value)]) if is_path else None))
        self.inputs = replace(self.inputs, source=self.snapshot.inputs().source)
        if is_path:
            before = export_digest(self.snapshot, self.inputs)
            layout = read_records(self.db, self.inputs.source, self.config)
            if export_digest(self.snapshot, self.inputs) != before:
                raise changed_while_read(self.inputs.source)
        else:
            layout = read_frame(self.db, value, self.config)
            self.snapshot.write("export", {"digest": records_digest(self.db, layout)})
        received(self.snapshot, delivery)
        self.freshness.observe(self.inputs)
        return layout

    @contextmanager
    def making(self, asset: str) -> Iterator[None]:
        """Surrounds the work of each asset."""
        self.freshness.require_upstream(asset)
        if asset not in WITHOUT_TABLES:
            self.db.execute("SET memory_limit = $1", [self.config.run.memory_limit])
        self.freshness.begin(asset)
        try:
            with plain_errors():
                yield
        except GrouplinkError as error:
            self.freshness.fail(asset, error)
            raise
        self.freshness.finish(asset)
        self._completed = asset == ASSETS[-1]

    def _apply_keep(self) -> None:
        # Only at the last asset, so that an old snapshot can be run one asset at a time.
        if self._completed:
            with suppress(GrouplinkError):  # unreadable settings are no reason to drop tables
                drop_retired_tables(self.snapshot.project)

    def _connect(self) -> DuckDBPyConnection:
        # A file in which nothing was finished may be the stump that a full disk left.
        if not self.freshness.done or not self.snapshot.database.exists():
            self.freshness.forget(ASSETS)
            self.snapshot.drop_tables()
        self.snapshot.work.mkdir(exist_ok=True)
        return connect(self.snapshot.database, memory_limit=self.config.run.memory_limit)

    def follow_moved_fixes(self) -> None:
        """Store fixes again that have only changed rows, so that messages name the right ones."""
        for asset in self.freshness.moved_fixes():
            self.freshness.begin(asset)
            self.store_fixes(asset)
            self.freshness.finish(asset)

    def store_fixes(self, table: str) -> None:
        """Fill `value_fixes` or `link_fixes`, with the ids that their records have here."""
        stores = {"value_fixes": store_value_fixes, "link_fixes": store_link_fixes}
        stores[table](self.db, self.inputs.fixes)
        history, own = publishing.history(self.snapshot), publishing.current(self.snapshot)
        latest = next(filter(None, reversed(history.values())), None)
        is_held = own != history[self.name]
        reviewed = own if own and (self.inputs.has_own_fixes or is_held) else latest
        results = dict.fromkeys([own, *nearest_results(self.name, history), latest])
        follow_fixes(self.db, table, list(filter(None, results)), reviewed)

    def _sharers(self) -> int:
        return max(self._slots, running(self.snapshot.project))
