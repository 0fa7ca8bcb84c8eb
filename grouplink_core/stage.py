"""What a stage is: a function that reads named tables and replaces its own."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Literal

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.schemas import Table
from grouplink_core.sql.database import drop_temporary, planned_without
from grouplink_core.sql.keeping import keep_tables
from grouplink_core.sql.scripts import Runner

Figures = dict[str, int | float | str]


def figures_of(result: DuckDBPyConnection) -> Figures:
    """The one row of a query, under the names of its columns."""
    [row] = result.fetchall()
    return {column[0]: value for column, value in zip(result.description, row, strict=True)}


def in_bulk(db: DuckDBPyConnection) -> AbstractContextManager[None]:
    """A stage joins whole tables, so the filter that a join hands to a scan would spare nothing."""
    return planned_without(db, "join_filter_pushdown")


@dataclass(frozen=True)
class Survey:
    """A small table about the whole input, which no shard could work out from its own rows."""

    table: Table
    write: Callable[[DuckDBPyConnection], None]


@dataclass(frozen=True)
class Stage:
    """One step of the method, with all that a scheduler needs to know of it."""

    name: str
    description: str
    reads: tuple[Table, ...]
    writes: tuple[Table, ...]
    fill: Callable[[DuckDBPyConnection, Config], None]
    """Inserts into `writes`, which are empty. Its temporary tables are dropped afterwards."""
    figures: Callable[[DuckDBPyConnection], Figures]
    """Counts worth showing, taken from the finished tables."""
    settings: tuple[str, ...] = ()
    """The keys of the configuration that can change its tables."""
    shard_by: Literal["rec", "block"] | None = None
    """If set, running it on any split of `reads` by this column gives the same rows in all.

    A table without that column goes whole to every shard.
    """

    surveys: tuple[Survey, ...] = ()
    """Taken before `fill`, and before the input is cut into shards."""

    fill_by: Callable[[DuckDBPyConnection, Config, Runner], None] | None = None
    """`fill` with another runner for its SQL, whose statements each name their own key."""

    def run(self, db: DuckDBPyConnection, config: Config) -> None:
        for survey in self.surveys:
            survey.write(db)
        self.run_shard(db, config)
        keep_tables(db, self.name, (table.name for table in (*self.reads, *self.writes)))
        drop_temporary(db)

    def run_shard(self, db: DuckDBPyConnection, config: Config) -> None:
        for table in self.writes:
            table.create(db)
        with in_bulk(db):
            self.fill(db, config)
