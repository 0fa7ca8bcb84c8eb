"""A stage's SQL as a list of statements, each with the tables that it needs.

A statement may have a line such as

    -- By candidate.

It promises that the statement gives the same rows in all if every table that it reads and that has
this column is cut by it. Tables without the column are read whole. Statements in a row with one key
see only their own shard of each other's tables, so those must keep the key unchanged. One machine
ignores the line, and a cluster runs a statement that lacks it on a single worker.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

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
        db.execute(self.text, self.values)


def statements(db: DuckDBPyConnection, script: Script) -> list[Statement]:
    found = []
    for parsed in (each for text in script.texts for each in db.extract_statements(text)):
        code = _COMMENT.sub("", parsed.query)
        action, key = _ACTION.match(code), _KEY.search(parsed.query)
        assert action, code
        words = set(re.findall(r"\w+", code)) - set(_OWN_NAME.findall(code))
        values = {name: script.values[name] for name in parsed.named_parameters}
        found.append(
            Statement(parsed.query, values, key and key[1], action[1], action[3], frozenset(words))
        )
    return found


def needs(users: Iterable[Statement], definitions: Iterable[Statement]) -> set[str]:
    """The words of these statements, and of the `definitions` that they use."""
    waiting = {definition.name: definition.words for definition in definitions}
    words = {word for user in users for word in user.words}
    while reached := words & waiting.keys():
        words.update(*map(waiting.pop, reached))
    return words


def run_here(db: DuckDBPyConnection, script: Script) -> None:
    every = statements(db, script)
    definitions = [each for each in every if each.makes in ("VIEW", "MACRO")]
    last_use = {
        word: place for place, each in enumerate(every) for word in needs([each], definitions)
    }
    made = {each.name for each in every if each.makes == "TABLE"} - set(script.keeps)
    with script.functions(db):
        for place, statement in enumerate(every):
            statement.run(db)
            for name in made:
                if last_use[name] == place:
                    db.execute(f"DROP TABLE IF EXISTS temp.{name}")
