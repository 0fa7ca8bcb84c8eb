"""A stage's SQL as a list of statements, each with the tables that it needs.

A statement ends where a line ends in a semicolon. It may have a line such as

    -- By candidate.

It promises that the statement gives the same rows in all if every table that it reads and that has
this column is cut by it. Tables without the column are read whole. Statements in a row with one key
see only their own shard of each other's tables, so those must keep the key unchanged. A cluster
runs a statement that lacks the line on a single worker. One machine runs a statement that has it
slice by slice, if it has run out of memory.

The line

    -- Joined as written.

keeps DuckDB from reordering the joins, so that the right side of each is the one held in memory.
It misjudges the size of a grouping, and would copy a wide table for each narrow one that joins it.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial

from duckdb import DuckDBPyConnection, OutOfMemoryException

from grouplink_core.sql.database import planned_without
from grouplink_core.sql.slicing import slices

SLICES = (4, 16, 64)
"""Tried in turn. DuckDB spills a join or a grouping, but fails where many share little memory."""

_AS_WRITTEN = "-- Joined as written."
_END = re.compile(r";$", re.MULTILINE)
_VALUE = re.compile(r"\$(\w+)")
_KEY = re.compile(r"^-- By (\w+)\.$", re.MULTILINE)
_COMMENT = re.compile(r"(?:^|(?<=\s))-- .*|^--$", re.MULTILINE)
_ACTION = re.compile(
    r"\s*(?:CREATE (?:OR REPLACE )?TEMP (TABLE|VIEW|MACRO)"
    r"|(INSERT INTO|DELETE FROM|ALTER TABLE|SET VARIABLE)) (\w+)"
)
_OWN_NAME = re.compile(r"(?:WITH|\),) (\w+) AS (?:NOT )?(?:MATERIALIZED )?\(")


@dataclass(frozen=True)
class Script:
    texts: Sequence[str]
    values: Mapping[str, object]
    """For the `$names` in the texts."""
    keeps: tuple[str, ...] = ()
    """The temporary tables that are read afterwards. The others go after their last use."""
    functions: Callable[[DuckDBPyConnection], AbstractContextManager[object]] = nullcontext
    """Holds the Python functions that the SQL calls. It must be able to travel to a worker."""


Runner = Callable[[DuckDBPyConnection, Script], None]


@dataclass(frozen=True)
class Statement:
    text: str
    values: Mapping[str, object]
    key: str | None
    makes: str | None
    """TABLE, VIEW or MACRO. None if it changes what is there."""
    name: str
    """What it makes or changes."""
    words: frozenset[str]
    """Among these is every table, view and macro that it names."""

    def run(self, db: DuckDBPyConnection) -> None:
        with self._planned(db):
            db.execute(self.text, self.values)

    def run_sliced(self, db: DuckDBPyConnection, names: Collection[str], count: int) -> None:
        """Make the table anew, in less memory. Among `names` is each table that it reads."""
        assert self.key
        action = f"CREATE TEMP TABLE {self.name} AS"
        query = self.text.partition(action)[2].rstrip().removesuffix(";")
        db.execute(f"DROP TABLE IF EXISTS temp.{self.name}")
        for clause in slices(db, names, self.key, count):
            with self._planned(db):
                db.execute(f"{action} {clause} FROM ({query}\n)", self.values)
            action = f"INSERT INTO {self.name}"

    def _planned(self, db: DuckDBPyConnection) -> AbstractContextManager[None]:
        if _AS_WRITTEN not in self.text:
            return nullcontext()
        return planned_without(db, "join_order", "build_side_probe_side")


def statements(script: Script) -> list[Statement]:
    found = []
    for text in (each for whole in script.texts for each in _END.split(whole) if each.strip()):
        code = _COMMENT.sub("", text)
        action, key = _ACTION.match(code), _KEY.search(text)
        assert action, code
        words = set(re.findall(r"\w+", code)) - set(_OWN_NAME.findall(code))
        values = {name: script.values[name] for name in _VALUE.findall(code)}
        found.append(
            Statement(text, values, key and key[1], action[1], action[3], frozenset(words))
        )
    return found


def needs(users: Iterable[Statement], definitions: Iterable[Statement]) -> set[str]:
    """The words of these statements, and of the `definitions` that they use."""
    waiting = {definition.name: definition.words for definition in definitions}
    words = {word for user in users for word in user.words}
    while reached := words & waiting.keys():
        words.update(*map(waiting.pop, reached))
    return words


def _run_within_memory(db: DuckDBPyConnection, statement: Statement, names: set[str]) -> None:
    attempt = partial(statement.run, db)
    for count in SLICES if statement.key and statement.makes == "TABLE" else ():
        with suppress(OutOfMemoryException):
            attempt()
            return
        attempt = partial(statement.run_sliced, db, names, count)
    attempt()


def run_here(db: DuckDBPyConnection, script: Script) -> None:
    every = statements(script)
    definitions = [each for each in every if each.makes in ("VIEW", "MACRO")]
    last_use = {
        word: place for place, each in enumerate(every) for word in needs([each], definitions)
    }
    made = {each.name for each in every if each.makes == "TABLE"} - set(script.keeps)
    with script.functions(db):
        for place, statement in enumerate(every):
            _run_within_memory(db, statement, needs([statement], definitions))
            for name in made:
                if last_use[name] == place:
                    db.execute(f"DROP TABLE IF EXISTS temp.{name}")
