"""CSV and its kin: telling the delimiter and the header from the top of the file."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats import header_row
from grouplink_core.reading.formats.grid import Grid
from grouplink_core.reading.formats.header_row import Header, Row, filled
from grouplink_core.reading.formats.lines import Lines
from grouplink_core.reading.formats.table import Request, check_width
from grouplink_core.reading.text import Text

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_TOP_LENGTH = 1 << 18


def open_delimited(text: Text, request: Request) -> Grid:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
    with text.open() as file:
        top = file.read(_TOP_LENGTH) + file.readline(_TOP_LENGTH)
    if top.lstrip().lower().startswith(("<!doctype", "<html", "<?xml")):
        raise GrouplinkError(
            f"{text.path} holds a web page or XML, not a table. Export or download it again as CSV."
        )
    declared = re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', top, re.IGNORECASE)
    given = request.settings.delimiter or (declared and declared[1])
    top = top[declared.end() :] if declared else top
    tried = [given] if given else [each for each in _DELIMITERS if each in top or each == ","]
    found = {}
    for delimiter in tried:
        rows = list(islice(_rows(top, delimiter), header_row.TOP_ROWS))
        if header := header_row.find_header(rows, request.knows):
            found[delimiter] = header, rows
    if not found:
        raise header_row.no_header(text.path)
    delimiter = max(found, key=lambda each: _fit(*found[each]))
    header, rows = found[delimiter]
    check_width(str(text.path), len(header.cells))
    for each in tried if header.known < 2 else ():  # titles have no delimiter to go by
        header_row.check_title_rows(text.path, _rows(top, each), request.knows)

    is_spaced = len(header.cells) > 1 and all(c.startswith(" ") for c in header.cells[1:])
    if is_spaced:
        spaced = (cells for n, cells in _rows(top, delimiter, spaced=True) if n >= header.number)
        header = header._replace(cells=next(spaced))
    notes = [*text.notes, *header_row.header_notes("line", rows, header)]
    if delimiter != "," and len(header.cells) > 1:
        notes.append(f"Cells are separated by {_DELIMITERS.get(delimiter, repr(delimiter))}.")
    body = [cells for number, cells in rows if number > header.number and filled(cells)]
    usual = len(header.cells)
    usual += sum(len(cells) > usual and not cells[-1].strip() for cells in body) > len(body) / 2
    sound = [cells[1:] for cells in body if len(cells) == usual]
    is_padded = not sound or any(c[:1] == " " for cells in sound for c in filled(cells))
    grid = Grid(str(text.path), "line", header, notes)
    grid.rows = Lines(text, grid, request, delimiter, is_spaced, is_padded, usual)
    return grid


def _fit(header: Header, rows: list[Row]) -> tuple[float, ...]:
    """The best delimiter gives the most known headers, and then the most even rows."""
    width = len(header.cells)
    below = [cells for number, cells in rows if number > header.number and filled(cells)]
    even = sum(len(cells) >= width and not filled(cells[width:]) for cells in below)
    evenness = even / len(below) if below else 0.6
    # A header left whole can look known, as "phone;number" does.
    fit = (width > 1 and evenness > 0.5, header.known, width > 1, evenness, width)
    return fit if header.known else (False, 0, *fit)


def _rows(top: str, delimiter: str, *, spaced: bool = False) -> Iterator[Row]:
    """Rows as they roughly are: good enough to find the header by."""
    reader = csv.reader(io.StringIO(top, newline=""), delimiter=delimiter, skipinitialspace=spaced)
    number = 1
    with suppress(csv.Error):
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
