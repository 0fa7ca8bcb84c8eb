"""What the reader of each format is asked for, and what it gives back."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from grouplink_core.columns.headers import distinct
from grouplink_core.config import InputSettings
from grouplink_core.errors import GrouplinkError, lack_of_space
from grouplink_core.reading import limits

SPACE = "E' \\t\\r\\n' || chr(160)"
"""SQL for the characters that are trimmed from an id."""

Batches = Iterator[pa.Table | duckdb.DuckDBPyRelation]
"""A file's rows, in at least one batch. Its reader enters the columns in a `Loaded` as it goes."""

ReadElsewhere = Callable[[str, str, Sequence[Path]], bool]
"""Makes a view of what workers read from Parquet files, with a column `rowid`, if they can.

It takes the view's name, the SQL that reads the files, and their paths.
"""


@dataclass(frozen=True)
class Request:
    table: str
    """The table to replace. Its columns are c0, c1 and so on."""
    knows: Callable[[str], bool]
    """Whether the caller has a use for a header. This tells the header from a title above it."""
    settings: InputSettings = field(default_factory=InputSettings)
    is_typed: bool = False
    """The file is typed by hand and checked row by row, so a line may omit its last cells."""
    wants: Callable[[str], bool] = lambda _: False
    """Whether a value inside a list, a map or an object is worth a look, though it is not known."""
    workers: ReadElsewhere | None = None

    def is_wanted(self, path: str) -> bool:
        return self.knows(path) or self.wants(path)


class FileRows(NamedTuple):
    """The rows that one file gave. They follow those of the file before it."""

    name: str
    rows: int
    headers: frozenset[str]


@dataclass
class Loaded:
    origin: str
    """The file, for messages."""
    headers: dict[str, str] = field(default_factory=dict)
    """The input's own columns: each one's name in the table, and its header."""
    notes: list[str] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)
    """The same for further columns, which hold values from inside the input's own."""
    originals: dict[str, str] = field(default_factory=dict)
    """The same for columns that hold what a changed cell was. Record ids are hashes of that."""
    containers: set[str] = field(default_factory=set)
    """The columns that are not compared whole: JSON, whose values are `parts`, and unread lines."""
    key: str | None = None
    """The header of a GeoPackage's key. An export may number it anew, so no id rests on it."""
    files: list[FileRows] = field(default_factory=list)


def named(origin: str, headers: Sequence[str]) -> dict[str, str]:
    """Give each column a header of its own."""
    check_width(origin, len(headers))
    given = (header.replace("\0", "") for header in headers)
    names = distinct(h if h.strip() else f"column_{n}" for n, h in enumerate(given, 1))
    return {f"c{place}": name for place, name in enumerate(names)}


def check_width(origin: str, columns: int) -> None:
    if columns > limits.COLUMNS:
        raise GrouplinkError(
            f"{origin} is past the limit of {limits.COLUMNS:,} columns. "
            "Export only the columns that you need."
        )


def text_column(cells: Sequence[str | None]) -> pa.Array:
    """An empty cell is NULL. Half a character, which JSON can hold, is written as its escape."""
    try:
        column = pa.array(cells, pa.large_string())
    except UnicodeEncodeError:
        escaped = [cell and cell.encode("utf-8", "backslashreplace") for cell in cells]
        column = pa.array(escaped, pa.large_string())
    return pc.if_else(pc.equal(column, ""), None, column) if "" in cells else column


@contextmanager
def refusing(path: object, kind: str, *faults: type[Exception]) -> Iterator[None]:
    """Blame the file for what DuckDB, or the library that raises `faults`, cannot read."""
    blamed: tuple[type[Exception], ...] = (duckdb.Error, UnicodeError, *faults)
    try:
        yield
    except (duckdb.OutOfMemoryException, duckdb.InterruptException):
        raise
    except blamed as error:
        cause = str(error).partition("\n")[0]
        if lack_of_space(cause) or "Could not write" in cause:  # our trouble, not the file's
            raise
        raise GrouplinkError(
            f"{path} cannot be read as {kind}: {cause}\n"
            "Check that it was copied whole and that no other program is writing it."
        ) from None
