"""CSV and its kin. DuckDB reads a regular file; Python reads the rest, or says what is wrong."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.columns.headers import distinct
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats import grid
from grouplink_core.reading.formats.grid import Grid, Row
from grouplink_core.reading.formats.lines import UNREAD, Body, Dialect, lines_of
from grouplink_core.reading.formats.table import Loaded, Request, csv_source, load_rows
from grouplink_core.reading.text import GZIP_MARK, Text, open_bytes, verified
from grouplink_core.sql.database import literal_path, scalar

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_SAMPLE_ROWS = limits.TITLE_ROWS + 20
_SAMPLE_LENGTH = 1 << 18
_TAIL = 1 << 20
_OPTIONS = "delim = $2, skip = $3, compression = $4"
_IRREGULAR = (
    duckdb.InvalidInputException, duckdb.IOException, duckdb.NotImplementedException, UnicodeError
)  # fmt: skip


def load_delimited(db: DuckDBPyConnection, text: Text, request: Request) -> Loaded:
    dialect = _sniff(text, request)
    table = _grid(text, dialect, ())
    is_regular = text.encoding.startswith("utf-8") and not dialect.is_spaced
    if is_regular and _load_directly(db, text, dialect, request.table):
        return grid.tidy(db, request.table, table)
    table = open_delimited(text, request)
    body = table.rows
    assert isinstance(body, Body)
    load_rows(db, request.table, (cells for _, cells in table.filled_rows()), len(table.headers))
    table.notes += body.notes()
    if not body.carries:
        return grid.tidy(db, request.table, table)
    unread = f"c{len(table.headers)}"
    table.header = table.header._replace(cells=[*table.header.cells, ""])
    loaded = grid.tidy(db, request.table, table)
    loaded.headers[unread] = distinct([UNREAD], loaded.headers.values())[0]
    loaded.containers.add(unread)  # so that it is never given a meaning
    return loaded


def open_delimited(text: Text, request: Request) -> Grid:
    text = verified(text, limits.LINE_LENGTH)
    dialect = _sniff(text, request)
    return _grid(text, dialect, Body(text, dialect, request))


def _grid(text: Text, dialect: Dialect, rows: Iterable[Row]) -> Grid:
    notes = [*filter(None, [text.note]), *dialect.notes]
    return Grid(str(text.path), "line", dialect.header, rows, notes)


def _load_directly(db: DuckDBPyConnection, text: Text, dialect: Dialect, table: str) -> bool:
    with text.path.open("rb") as file:
        compression = "gzip" if file.read(2) == GZIP_MARK else "none"
    with text.open("replace") as file:
        top = "".join(islice(lines_of(text, file), dialect.header.number))
    # DuckDB counts the rows to skip in a way of its own around quoted line breaks.
    header_breaks = any("\n" in cell or "\r" in cell for cell in dialect.header.cells)
    if header_breaks or "\ufffd" in top or (dialect.header.number > 1 and '"' in top):
        return False
    if not _ends_soundly(text, is_packed=compression == "gzip"):
        return False
    values = [literal_path(text.path), dialect.delimiter, dialect.header.number, compression]
    width = len(dialect.header.cells)
    try:
        source = csv_source(width, f"{_OPTIONS}, strict_mode = true")
        db.execute(f"CREATE OR REPLACE TABLE {table} AS FROM {source}", values)
        return not _has_cell(db, width + dialect.overhangs, values)
    except _IRREGULAR:
        return False


def _has_cell(db: DuckDBPyConnection, place: int, values: list[object]) -> bool:
    """DuckDB passes over an empty cell too many, though a stray comma may have pushed it there.

    Padding shows such cells. It also hides broken quotes, so the strict read is needed too.
    """

    def look(*, is_parallel: bool) -> bool:
        padding = f"null_padding = true, nullstr = chr(10), parallel = {is_parallel}"
        source = csv_source(place + 1, f"{_OPTIONS}, {padding}")
        return bool(scalar(db, f"SELECT count(c{place}) FROM {source}", *values))

    try:
        return look(is_parallel=True)
    except duckdb.Error as error:
        if "quoted new lines" not in str(error):
            raise
        return look(is_parallel=False)


def _ends_soundly(text: Text, *, is_packed: bool) -> bool:
    """Without a word, DuckDB drops a last line longer than its buffer, and accepts a cut gzip."""
    with open_bytes(text.path) as file:
        if not is_packed:
            file.seek(max(text.path.stat().st_size - _TAIL, 0))
        while len(chunk := file.read(_TAIL)) == _TAIL:
            if not re.search(rb"[\r\n]", chunk.rstrip()):
                return False
    return True


def _sniff(text: Text, request: Request) -> Dialect:
    """Take the delimiter that gives the most known headers, and then the most even rows."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
    with text.open("replace") as file:
        head = file.read(_SAMPLE_LENGTH)
        head += next(lines_of(text, file, head.count("\n") + 1), "")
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
            rows.extend(islice(_numbered(lines, delimiter), _SAMPLE_ROWS))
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
            far = _numbered(io.StringIO(head, newline=""), tried)
            grid.check_title_rows(text.path, "line", far, header, request.knows)

    is_spaced = len(header.cells) > 1 and all(c.startswith(" ") for c in header.cells[1:])
    lines_from_header = list(islice(io.StringIO(head, newline=""), header.number - 1, None))
    if is_spaced:
        _, cells = next(_numbered(lines_from_header, delimiter, spaced=True))
        header = header._replace(cells=cells)
    notes = grid.title_note("line", rows, header)
    if delimiter != "," and len(header.cells) > 1:
        notes.insert(0, f"Cells are separated by {_DELIMITERS.get(delimiter, repr(delimiter))}.")
    is_quoted = delimiter in ",;" or '"' in lines_from_header[0]
    needed = max((place for place, cell in enumerate(header.cells, 1) if cell.strip()), default=1)
    width = len(header.cells)
    body = [cells for number, cells in rows if number > header.number and not grid.is_blank(cells)]
    overhangs = sum(len(cells) > width for cells in body) > len(body) / 2
    sound = [cells[1:] for cells in body if len(cells) == width + overhangs]
    return Dialect(
        delimiter,
        header,
        is_spaced,
        is_quoted,
        needed=1 if request.is_typed else needed,
        is_padded=not sound or any(c[:1] == " " and c.strip() for cells in sound for c in cells),
        overhangs=overhangs,
        notes=notes,
    )


def _numbered(lines: Iterable[str], delimiter: str, *, spaced: bool = False) -> Iterator[Row]:
    """Rows as they roughly are: good enough to tell the dialect by."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced)
    number = 1
    for cells in reader:
        yield number, cells
        number = reader.line_num + 1
