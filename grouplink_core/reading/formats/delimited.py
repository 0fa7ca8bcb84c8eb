"""CSV and its kin. DuckDB reads a regular file; Python reads the rest, or says what is wrong."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, TextIO

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats import grid
from grouplink_core.reading.formats.grid import Grid, Header, Row
from grouplink_core.reading.formats.table import Loaded, Request, load_csv, load_rows
from grouplink_core.reading.text import GZIP_MARK, Text, open_bytes, verified

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_SAMPLE_ROWS = limits.TITLE_ROWS + 20
_SAMPLE_LENGTH = 1 << 18
_TAIL = 1 << 20


class _Dialect(NamedTuple):
    delimiter: str
    header: Header
    is_spaced: bool
    """A space follows each delimiter, and is no part of the cell."""
    is_quoted: bool
    """Quotes are sure to be marks and not text."""
    needed: int
    """The cells that a line must have."""
    notes: list[str]


def load_delimited(db: DuckDBPyConnection, text: Text, request: Request) -> Loaded:
    dialect = _sniff(text, request)
    table = _grid(text, dialect)
    is_regular = text.encoding.startswith("utf-8") and not dialect.is_spaced
    if not (is_regular and _load_directly(db, text, dialect, request.table)):
        table = open_delimited(text, request)
        rows = (cells for _, cells in table.filled_rows())
        load_rows(db, request.table, rows, len(table.headers))
    return grid.tidy(db, request.table, table)


def open_delimited(text: Text, request: Request) -> Grid:
    text = verified(text, limits.LINE_LENGTH)
    return _grid(text, _sniff(text, request))


def _grid(text: Text, dialect: _Dialect) -> Grid:
    notes = [*filter(None, [text.note]), *dialect.notes]
    return Grid(str(text.path), "line", dialect.header, _body(text, dialect), notes)


def _load_directly(db: DuckDBPyConnection, text: Text, dialect: _Dialect, table: str) -> bool:
    with text.path.open("rb") as file:
        compression = "gzip" if file.read(2) == GZIP_MARK else "none"
    with text.open("replace") as file:
        top = "".join(islice(_lines(text, file), dialect.header.number))
    # DuckDB counts the rows to skip in a way of its own around quoted line breaks.
    header_breaks = any("\n" in cell or "\r" in cell for cell in dialect.header.cells)
    if header_breaks or "\ufffd" in top or (dialect.header.number > 1 and '"' in top):
        return False
    if not _ends_soundly(text, is_packed=compression == "gzip"):
        return False
    options = "delim = $2, skip = $3, compression = $4, strict_mode = true"
    values = dialect.delimiter, dialect.header.number, compression
    try:
        load_csv(db, table, text.path, len(dialect.header.cells), options, *values)
    except (
        duckdb.InvalidInputException,
        duckdb.IOException,
        duckdb.NotImplementedException,
        UnicodeError,
    ):
        return False
    return True


def _ends_soundly(text: Text, *, is_packed: bool) -> bool:
    """Without a word, DuckDB drops a last line longer than its buffer, and accepts a cut gzip."""
    with open_bytes(text.path) as file:
        if not is_packed:
            file.seek(max(text.path.stat().st_size - _TAIL, 0))
        while len(chunk := file.read(_TAIL)) == _TAIL:
            if not re.search(rb"[\r\n]", chunk.rstrip()):
                return False
    return True


def _sniff(text: Text, request: Request) -> _Dialect:
    """Take the delimiter that gives the most known headers, and then the most even rows."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
    with text.open("replace") as file:
        head = file.read(_SAMPLE_LENGTH)
        head += next(_lines(text, file, head.count("\n") + 1), "")
    if head.lstrip().lower().startswith(("<!doctype", "<html", "<?xml")):
        raise GrouplinkError(
            f"{text.path} holds a web page or XML, not a table. Export or download it again as CSV."
        )
    declared = re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', head, re.IGNORECASE)
    given = request.settings.delimiter or (declared and declared[1])
    if declared:
        head = head[declared.end() :]
    candidates = []
    for delimiter in [given] if given else _DELIMITERS:
        rows: list[Row] = []
        with suppress(csv.Error):
            lines = io.StringIO(head, newline="")
            rows.extend(islice(_numbered(lines, delimiter, strict=False), _SAMPLE_ROWS))
        if header := grid.find_header(rows, request.knows):
            width = len(header.cells)
            below = [len(c) == width for n, c in rows if n > header.number and not grid.is_blank(c)]
            evenness = sum(below) / len(below) if below else 1
            # A header left whole can look known, as "phone;number" does.
            score = (width > 1 and evenness > 0.5, header.known, width > 1, evenness, width)
            candidates.append(
                (score if header.known else (False, 0, *score), delimiter, header, rows)
            )
    if not candidates:
        raise grid.no_header(text.path)
    _, delimiter, header, rows = max(candidates, key=lambda candidate: candidate[0])
    # Titles have no delimiter to go by, so each is tried.
    for tried in [given] if given else _DELIMITERS:
        with suppress(csv.Error):
            far = _numbered(io.StringIO(head, newline=""), tried, strict=False)
            grid.check_title_rows(text.path, "line", far, header, request.knows)

    is_spaced = len(header.cells) > 1 and all(c.startswith(" ") for c in header.cells[1:])
    lines_from_header = list(islice(io.StringIO(head, newline=""), header.number - 1, None))
    if is_spaced:
        _, cells = next(_numbered(lines_from_header, delimiter, spaced=True, strict=False))
        header = header._replace(cells=cells)
    notes = grid.title_note("line", rows, header)
    if delimiter != "," and len(header.cells) > 1:
        notes.insert(0, f"Cells are separated by {_DELIMITERS.get(delimiter, repr(delimiter))}.")
    is_quoted = delimiter in ",;" or '"' in lines_from_header[0]
    needed = max((place for place, cell in enumerate(header.cells, 1) if cell.strip()), default=1)
    return _Dialect(
        delimiter, header, is_spaced, is_quoted, 1 if request.is_typed else needed, notes
    )


def _lines(text: Text, file: TextIO, start: int = 1) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: file.readline(limits.LINE_LENGTH + 1), ""), start):
        if len(line) > limits.LINE_LENGTH:
            raise GrouplinkError(
                f"{text.path}, line {number:,} is past the limit of {limits.LINE_LENGTH:,} "
                "characters. Check that this is a table, and shorten the line."
            )
        yield line


def _numbered(
    lines: Iterable[str], delimiter: str, *, spaced: bool = False, strict: bool = True
) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced, strict=strict)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(number) from error


def _body(text: Text, dialect: _Dialect) -> Iterator[Row]:
    width = len(dialect.header.cells)
    for number, cells in _split(text, dialect):
        if len(cells) == width:
            yield number, cells
        elif len(cells) >= dialect.needed and grid.is_blank(cells[width:]):
            yield number, cells[:width]
        elif not grid.is_blank(cells):
            remedy = (
                f"Put a cell that contains {dialect.delimiter!r} in double quotes."
                if len(cells) > width
                else "Add the missing cells, even if they are empty, or remove the line."
            )
            raise GrouplinkError(
                f"{text.path}, line {number:,} has {len(cells):,} cell{'s' * (len(cells) > 1)} "
                f"where the header has {width:,}: {dialect.delimiter.join(cells)[:80]!r}\n{remedy}"
            )


def _split(text: Text, dialect: _Dialect) -> Iterator[Row]:
    """The rows below the header."""
    above = dialect.header.number - 1
    try:
        with text.open() as file:
            lines = islice(_lines(text, file), above, None)
            rows = _numbered(lines, dialect.delimiter, spaced=dialect.is_spaced)
            for number, cells in islice(rows, 1, None):
                yield above + number, cells
    except csv.Error as error:
        broken = above + error.args[0]
        if dialect.is_quoted:
            raise GrouplinkError(
                f"{text.path}, line {broken:,} has a quote that is not closed, or text after a "
                'closing one. Put the whole cell in quotes, and write a quote inside it as "".'
            ) from None
        # Programs that write tabs or bars often quote nothing, so a cell may start with a quote.
        with text.open() as file:
            for number, line in enumerate(islice(_lines(text, file), broken - 1, None), broken):
                yield number, line.rstrip("\r\n").split(dialect.delimiter)
