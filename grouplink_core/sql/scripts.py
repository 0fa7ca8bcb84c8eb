"""A stage's SQL, and running it on one machine in as little memory as it takes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial

from duckdb import DuckDBPyConnection, OutOfMemoryException

from grouplink_core.sql.keeping import file_to_keep_in
from grouplink_core.sql.slicing import slices
from grouplink_core.sql.statements import Source, Statement, needs, source, statements

__all__ = ["Runner", "Script", "Source", "run_here", "source"]

SLICES = (4, 16, 64)
"""Tried in turn. DuckDB spills a join or a grouping, but fails where many share little memory."""

Functions = Callable[[DuckDBPyConnection], AbstractContextManager[object]]


@dataclass(frozen=True)
class Script:
    sources: Sequence[Source]
    values: Mapping[str, object]
    """For the `$names` in the sources."""
    keeps: tuple[str, ...] = ()
    """The temporary tables that are read afterwards. The others go after their last use."""
    functions: Functions = nullcontext
    """Holds the Python functions that the SQL calls. It must be able to travel to a worker."""


Runner = Callable[[DuckDBPyConnection, Script], None]


def run_here(db: DuckDBPyConnection, script: Script) -> None:
    every = statements(script.sources)
    definitions = [each for each in every if each.makes in ("VIEW", "MACRO")]
    names = [needs([each], definitions) for each in every]
    made = {each.name for each in every if each.makes == "TABLE"}
    passing = set() if file_to_keep_in() else made - set(script.keeps)
    last_use = {name: place for place, used in enumerate(names) for name in used & passing}
    with script.functions(db):
        for place, statement in enumerate(every):
            _run_within_memory(db, statement, script.values, names[place])
            for name in names[place] & passing:
                if last_use[name] == place:
                    db.execute(f"DROP TABLE IF EXISTS temp.{name}")


def _run_within_memory(
    db: DuckDBPyConnection, statement: Statement, values: Mapping[str, object], names: set[str]
) -> None:
    attempt = partial(statement.run, db, values)
    for count in SLICES if statement.key and statement.makes == "TABLE" else ():
        with suppress(OutOfMemoryException):
            attempt()
            return
        attempt = partial(_run_sliced, db, statement, values, names, count)
    attempt()


def _run_sliced(
    db: DuckDBPyConnection,
    statement: Statement,
    values: Mapping[str, object],
    names: Collection[str],
    count: int,
) -> None:
    """Make the table anew. Among `names` is each table that it reads."""
    assert statement.key
    db.execute(f"DROP TABLE IF EXISTS temp.{statement.name}")
    action = statement.action
    for clause in slices(db, names, statement.key, count):
        statement.run(db, values, f"{action} {clause} FROM ({statement.query})")
        action = f"INSERT INTO {statement.name}"
