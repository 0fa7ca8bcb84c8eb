"""Rows of cells as people lay them out, in a text file or a sheet: finding the table among them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core.columns.first_row import is_header, is_record
from grouplink_core.columns.headers import header_key
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats.margins import margin_notes
from grouplink_core.reading.formats.table import SPACE, Loaded, check_width, named
from grouplink_core.sql.database import scalar

Row = tuple[int, list[str]]
"""The number of a line or a row as an editor shows it, and its cells."""

_BLANK = " \t\r\n\xa0\x1a\0"
_FARTHEST_HEADER = 20 * limits.TITLE_ROWS


class Header(NamedTuple):
    known: int
    """How many of its cells the caller has a use for."""
    number: int
    cells: list[str]
    is_record: bool = False
    """The table has no header, and this is its first row."""


@dataclass
class Grid:
    origin: str
    unit: str
    """What `Row` counts: line or row."""
    header: Header
    rows: Iterable[Row]
    """Those below the header. None is longer than the header."""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        check_width(self.origin, len(self.header.cells))

    @property
    def headers(self) -> list[str]:
        return [cell.strip(_BLANK + "\ufeff") for cell in self.header.cells]

    def filled_rows(self) -> Iterator[Row]:
        return (row for row in self.rows if not is_blank(row[1]))


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip(_BLANK)


def find_header(rows: Sequence[Row], knows: Callable[[str], bool]) -> Header | None:
    """The row with the most known headers, among those that can have only titles above them."""
    best = None
    widest = 0
    usual = max((_filled(cells) for _, cells in rows), default=0)
    for number, cells in rows[: limits.TITLE_ROWS + 1]:
        filled = _filled(cells)
        known = len({header_key(cell) for cell in cells[: limits.COLUMNS] if knows(cell)})
        # Known words may be values, such as "shop", so they alone put no full row above aside.
        is_below_titles = widest <= filled / 2 or (
            known > 1 and (widest < filled or known == filled)
        )
        is_first_full = filled > usual / 2 >= widest
        if best is None:
            best = Header(known, number, cells) if filled else None
        elif (known > best.known and is_below_titles) or (is_first_full and not best.known):
            best = Header(known, number, cells)
        widest = max(widest, filled)
    if best and best.known < 2:
        full = [row for row in rows if _filled(row[1]) > usual / 2]
        start = next((row for row in full if row[0] <= best.number), None)
        if start and is_record(start[1], [cells for _, cells in full[1:]], knows):
            return Header(0, *start, is_record=True)
    return best


def check_title_rows(
    origin: object, unit: str, rows: Iterable[Row], header: Header, knows: Callable[[str], bool]
) -> None:
    """Refuse a table whose header lies past the limit, or its titles would be read as records."""
    if header.known > 1:
        return
    widest = 0
    for place, (number, cells) in enumerate(islice(rows, _FARTHEST_HEADER)):
        filled = [cell for cell in cells if cell.strip(_BLANK)]
        is_wider = place > limits.TITLE_ROWS and len(filled) > widest
        if is_wider and is_header(filled, knows):
            raise GrouplinkError(
                f"{origin}: {unit} {number:,} looks like the header, but the limit is "
                f"{limits.TITLE_ROWS} rows above it. Delete the rows above the header."
            )
        widest = max(widest, len(filled))


def _filled(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell.strip(_BLANK))


def no_header(origin: object) -> GrouplinkError:
    return GrouplinkError(
        f"{origin} is empty: it has no header among its first {limits.TITLE_ROWS} rows. "
        "Export it again, with a row of column names."
    )


def title_note(unit: str, above: Sequence[Row], header: Header) -> list[str]:
    titles = [cells for number, cells in above if number < header.number and not is_blank(cells)]
    if not titles:
        return []
    start = " ".join(titles[0]).strip()[:40]
    what = "first record" if header.is_record else "header"
    return [f"The {what} is {unit} {header.number}. Passed over what is above it: {start!r}."]


def tidy(db: DuckDBPyConnection, table: str, grid: Grid) -> Loaded:
    """Take empty rows, repeats of the header, and empty columns with no header out of a table."""
    if grid.header.is_record:
        return _headless(db, table, grid)
    given = grid.headers
    loaded = Loaded(grid.origin, named(grid.origin, given), grid.notes)
    labels = dict(zip(loaded.headers, given, strict=True))
    # Nearly every row is cleared by its first cell, and CASE then spares it the rest.
    first = next(stored for stored, label in labels.items() if label)
    telling = [stored for stored, label in labels.items() if label][:8]
    repeats = " AND ".join(
        f"trim({stored}, {SPACE} || chr(65279) || '\"') = ${place}"
        for place, stored in enumerate(telling, 1)
    )
    values = [labels[stored] for stored in telling]
    if len(telling) == 1:  # in a single column, a shop may be called "Name"
        repeats += " AND false"
    empty = f"trim(concat({', '.join(labels)}), {SPACE} || chr(26)) = ''"
    junk = f"""CASE WHEN ascii({first}) BETWEEN 33 AND 126 AND NOT contains({first}, $1) THEN false
        ELSE coalesce({empty} OR ({repeats}), false) END"""
    if count := scalar(db, f"SELECT count(*) FROM {table} WHERE {junk}", *values):
        db.execute(f"CREATE OR REPLACE TABLE {table} AS FROM {table} WHERE NOT ({junk})", values)
        loaded.notes.append(f"Rows passed over as empty or as a repeat of the header: {count:,}.")

    if unnamed := [stored for stored, label in labels.items() if not label]:
        tests = ", ".join(f"bool_or(trim({stored}) <> '')" for stored in unnamed)
        [filled] = db.execute(f"SELECT {tests} FROM {table}").fetchall()
        for stored, is_filled in zip(unnamed, filled, strict=True):
            if not is_filled:
                del loaded.headers[stored]
    loaded.notes += margin_notes(db, table, list(loaded.headers))
    return loaded


def _headless(db: DuckDBPyConnection, table: str, grid: Grid) -> Loaded:
    """Put the first row back above the others, and name the columns by their places."""
    loaded = Loaded(grid.origin, named(grid.origin, [""] * len(grid.headers)), grid.notes)
    first = ", ".join(f"nullif(${n}, '') AS {c}" for n, c in enumerate(loaded.headers, 1))
    stored = ", ".join(loaded.headers)
    cells = [grid.header.cells[0].lstrip("\ufeff"), *grid.header.cells[1:]]
    db.execute(
        f"""CREATE OR REPLACE TABLE {table} AS SELECT {first} UNION ALL
        SELECT {stored} FROM {table} WHERE trim(concat({stored}), {SPACE} || chr(26)) <> ''""",
        cells,
    )
    loaded.notes.append(
        f"There is no header: {grid.unit} {grid.header.number} reads like a record, so the columns "
        "are named by their places. If it is the header, name one of its cells with --column."
    )
    return loaded
