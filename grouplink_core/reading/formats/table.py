"""What every format is asked for and gives back: a DuckDB table of columns c0, c1, ... in order."""

import csv
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.columns.headers import distinct
from grouplink_core.config import InputSettings
from grouplink_core.errors import GrouplinkError, lack_of_space
from grouplink_core.reading import limits
from grouplink_core.sql.database import literal_path

SPACE = "E' \\t\\r\\n' || chr(160)"
"""SQL for the characters that are trimmed from an id."""


ReadElsewhere = Callable[[str, str, Sequence[Path]], bool]
"""Makes a view of what workers read from Parquet files, with a column `rowid`, if they can.

It takes the view's name, the SQL that reads the files, and their paths.
"""


@dataclass(frozen=True)
class Request:
    table: str
    """The table to replace."""
    knows: Callable[[str], bool]
    """Whether the caller has a use for a header. This tells the header from a title above it."""
    settings: InputSettings = field(default_factory=InputSettings)
    is_typed: bool = False
    """The file is typed by hand and checked row by row, so a line may omit its last cells."""
    wants: Callable[[str], bool] = lambda _: False
    """Whether a value inside a list, a map or an object is worth a look, though it is not known."""
    workers: ReadElsewhere | None = None


@dataclass
class Loaded:
    origin: str
    """The file, for messages."""
    headers: dict[str, str]
    """The input's own columns: each one's name in the table, and its header."""
    notes: list[str] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)
    """The same for further columns, which hold values from inside the input's own."""
    containers: set[str] = field(default_factory=set)
    """The columns that are not compared whole: JSON, whose values are `parts`, and unread lines."""


def named(origin: str, headers: Sequence[str]) -> dict[str, str]:
    """Give each column a header of its own."""
    check_width(origin, len(headers))
    given = (header.replace("\0", "") for header in headers)
    names = distinct(h if h.strip() else f"column_{n}" for n, h in enumerate(given, 1))
    return {f"c{place}": name for place, name in enumerate(names)}


def check_width(origin: str, columns: int) -> None:
    if columns > limits.COLUMNS:
        raise GrouplinkError(
            f"{origin} has {columns:,} columns, past the limit of {limits.COLUMNS:,}. "
            "Export only the columns that you need."
        )


def headers_of(
    db: DuckDBPyConnection, origin: str, source: str, values: Sequence[object] = ()
) -> dict[str, str]:
    described = db.execute(f"FROM {source} LIMIT 0", values).description
    return named(origin, [column[0] for column in described])


def load_query(
    db: DuckDBPyConnection, origin: str, table: str, source: str, values: Sequence[object] = ()
) -> Loaded:
    """Copy what DuckDB can read by itself."""
    headers = headers_of(db, origin, source, values)
    db.execute(
        f"CREATE OR REPLACE TABLE {table} AS FROM {source} AS source({', '.join(headers)})", values
    )
    return Loaded(origin, headers)


def load_rows(
    db: DuckDBPyConnection, table: str, rows: Iterable[Sequence[str]], width: int
) -> None:
    """Store rows of text, through a file so that memory stays small. Short rows are filled up."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as folder:
        path = Path(folder, "rows.csv")
        longest = 0
        with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
            for row in rows:
                longest = max(longest, writer.writerow(row or [""]))
                width = max(width, len(row))
        # A character takes up to four bytes, and DuckDB wants a buffer of several lines.
        line = max(4 * longest + 16, 1 << 20)
        options = f"max_line_size = {line}, buffer_size = {2 * line}, new_line = '\\n'"
        source = csv_source(width, f"{options}, null_padding = true, parallel = false")
        db.execute(f"CREATE OR REPLACE TABLE {table} AS FROM {source}", [literal_path(path)])


def csv_source(width: int, options: str) -> str:
    """SQL that reads every cell of the file $1 as text. Nothing is left to DuckDB's guessing."""
    columns = ", ".join(f"c{place}: 'VARCHAR'" for place in range(width))
    return f"""read_csv($1, columns = {{{columns}}}, auto_detect = false, header = false,
        hive_partitioning = false, quote = '"', escape = '"', {options})"""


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
