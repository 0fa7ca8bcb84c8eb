"""SQL files as statements, each with its place in the file and the names that it uses.

A statement may have a line such as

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
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import planned_without, script_text

_AS_WRITTEN = "-- Joined as written."
_COMMENT = duckdb.token_type.comment
_KEY = re.compile(r"-- By (\w+)\.")
_ACTION = re.compile(
    r"\s*(?:CREATE (?:OR REPLACE )?TEMP (?P<makes>TABLE|VIEW|MACRO)"
    r"|(?P<changes>INSERT INTO|DELETE FROM|UPDATE|ALTER TABLE|SET VARIABLE)) (?P<name>\w+)"
    r"(?:\s+AS\b|\s+BY NAME\b|\s+\([\w\s,]+\))?"
)
_OWN_NAME = re.compile(r"(?:WITH|\),)\s+(\w+) AS (?:NOT )?(?:MATERIALIZED )?\(")


@dataclass(frozen=True)
class Source:
    """SQL, and the name by which an error points to it."""

    name: str
    text: str


@cache
def source(package: str | None, name: str) -> Source:
    """A SQL file of a package."""
    return Source(f"{package}/".replace(".", "/") + name, script_text(package, name))


@dataclass(frozen=True)
class Statement:
    place: str
    """The source and the line at which it starts."""
    action: str
    """Its start, such as `CREATE TEMP TABLE name AS`."""
    query: str
    """The rest. Line breaks before `action` make DuckDB's line numbers those of the source."""
    parameters: frozenset[str]
    key: str | None
    is_joined_as_written: bool
    makes: str | None
    """TABLE, VIEW or MACRO. None if it changes what is there."""
    name: str
    """What it makes or changes."""
    words: frozenset[str]
    """Among these is every table, view and macro that it names."""

    def run(
        self, db: DuckDBPyConnection, values: Mapping[str, object], text: str | None = None
    ) -> None:
        """Run the statement, or a `text` that is made of its parts."""
        with _located(self.place), ExitStack() as stack:
            if self.is_joined_as_written:
                stack.enter_context(planned_without(db, "join_order", "build_side_probe_side"))
            bound = {name: values[name] for name in self.parameters}
            db.execute(text or self.action + self.query, bound)


def statements(sources: Iterable[Source]) -> list[Statement]:
    return [statement for each in sources for statement in _parse(each)]


def needs(users: Iterable[Statement], definitions: Iterable[Statement]) -> set[str]:
    """The words of these statements, and of the `definitions` that they use."""
    waiting = {definition.name: definition.words for definition in definitions}
    words = {word for user in users for word in user.words}
    while reached := words & waiting.keys():
        words.update(*map(waiting.pop, reached))
    return words


@lru_cache(maxsize=512)
def _parse(source: Source) -> list[Statement]:
    with _located(source.name):
        parsed = duckdb.extract_statements(source.text)
    found, lines_before = [], 0
    for each in parsed:
        code, comments = _without_comments("\n" * lines_before + each.query)
        line = code.removesuffix(code.lstrip()).count("\n") + 1
        place = f"{source.name}, line {line}"
        with _located(place):
            found.append(_statement(place, code, comments, each.named_parameters))
        lines_before += each.query.count("\n")
    return found


def _statement(place: str, code: str, comments: list[str], parameters: set[str]) -> Statement:
    action = _ACTION.match(code)
    if not action:
        raise ValueError("A script only makes temporary tables, views and macros, or alters them.")
    keys = [key[1] for key in map(_KEY.fullmatch, comments) if key]
    gives_rows = action["makes"] in ("TABLE", "VIEW") or action["changes"] == "INSERT INTO"
    if len(keys) > gives_rows:
        raise ValueError("Only a statement that gives rows can have a `-- By` line, and only one.")
    return Statement(
        place=place,
        action=action[0],
        query=code[action.end() :].rstrip().removesuffix(";"),
        parameters=frozenset(parameters),
        key=keys[0] if keys else None,
        is_joined_as_written=_AS_WRITTEN in comments,
        makes=action["makes"],
        name=action["name"],
        words=frozenset(re.findall(r"\w+", code)) - frozenset(_OWN_NAME.findall(code)),
    )


def _without_comments(text: str) -> tuple[str, list[str]]:
    """The code, on the same lines, and the comments."""
    data = text.encode()  # DuckDB counts bytes
    starts, kinds = zip(*duckdb.tokenize(text), (len(data), None), strict=True)
    code, comments, done = "", [], 0
    for (start, end), kind in zip(pairwise(starts), kinds, strict=False):
        if kind == _COMMENT:
            comment = data[start:end].decode()
            comments.append(comment.strip())
            code += data[done:start].decode() + " " + "\n" * comment.count("\n")
            done = end
    return code + data[done:].decode(), comments


@contextmanager
def _located(place: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        error.add_note(f"In {place}.")
        raise
