"""Finding the header among a table's first rows: titles may stand above it, or there is none."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from grouplink_core.columns.first_row import is_header, is_record
from grouplink_core.columns.headers import header_key
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits

Row = tuple[int, list[str]]
"""The number of a line or a row as an editor shows it, and its cells."""

BLANK = " \t\r\n\xa0\x1a\0\ufeff"
TOP_ROWS = limits.TITLE_ROWS + 20
_FARTHEST_HEADER = 20 * limits.TITLE_ROWS


class Header(NamedTuple):
    known: int
    """How many of its cells the caller has a use for."""
    number: int
    cells: list[str]
    is_record: bool = False
    """The table has no header, and this is its first row."""


def filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell.strip(BLANK)]


def find_header(rows: Sequence[Row], knows: Callable[[str], bool]) -> Header | None:
    """The row with the most known headers, among those that can have only titles above them."""
    best = None
    widest = 0
    usual = max((len(filled(cells)) for _, cells in rows), default=0)
    for number, cells in rows[: limits.TITLE_ROWS + 1]:
        words = filled(cells[: limits.COLUMNS])
        # Known words may be values, such as "shop", so they alone put no full row above aside.
        if len(words) > widest or (len(words) > 1 and all(map(knows, words))):
            known = len({header_key(cell) for cell in words if knows(cell)})
            is_below_titles = widest <= len(words) / 2 or known > 1
            is_first_full = len(words) > usual / 2 >= widest
            is_better = best and (
                (known > best.known and is_below_titles) or (is_first_full and not best.known)
            )
            best = Header(known, number, cells) if is_better or not best else best
        widest = max(widest, len(words))
    if best and best.known < 2:
        full = [row for row in rows if len(filled(row[1])) > usual / 2]
        start = next((row for row in full if row[0] <= best.number), None)
        if start and is_record(start[1], [cells for _, cells in full[1:]], knows):
            return Header(0, *start, is_record=True)
    return best


def check_title_rows(origin: object, rows: Iterable[Row], knows: Callable[[str], bool]) -> None:
    """Refuse a table whose header lies past the limit, or its titles would be read as records."""
    widest = 0
    for place, (number, cells) in enumerate(islice(rows, _FARTHEST_HEADER)):
        words = filled(cells)
        if place > limits.TITLE_ROWS and len(words) > widest and is_header(words, knows):
            raise GrouplinkError(
                f"{origin}: row {number:,} looks like the header, but the limit is "
                f"{limits.TITLE_ROWS} rows above it. Delete the rows above the header."
            )
        widest = max(widest, len(words))


def no_header(origin: object) -> GrouplinkError:
    return GrouplinkError(
        f"{origin} is empty: it has no header among its first {limits.TITLE_ROWS} rows. "
        "Export it again, with a row of column names."
    )


def header_notes(unit: str, top: Sequence[Row], header: Header) -> list[str]:
    """`unit` is what a row is called: line or row."""
    notes = []
    if title := next((cells for n, cells in top if n < header.number and filled(cells)), None):
        what = "first record" if header.is_record else "header"
        start = " ".join(title).strip()[:40]
        notes.append(
            f"The {what} is {unit} {header.number}. Passed over what is above it: {start!r}."
        )
    if header.is_record:
        notes.append(
            f"There is no header: {unit} {header.number} reads like a record, so the columns are "
            "named by their places. If it is the header, name one of its cells with --column."
        )
    return notes
