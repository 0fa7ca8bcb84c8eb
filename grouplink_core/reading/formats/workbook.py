"""Workbooks: xlsx, xls and ods."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import datetime, time
from itertools import chain, count, islice
from pathlib import Path

from duckdb import DuckDBPyConnection
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from grouplink_core.columns import listed
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats import grid
from grouplink_core.reading.formats.grid import Grid, Row
from grouplink_core.reading.formats.table import Loaded, Request, load_rows
from grouplink_core.reading.formats.workbook_sizes import check_size, is_xls

_ERROR_CELL = re.compile(
    rb"""(<c\s[^<>]*?)\st="[ebn]"([^<>]*>)(?:<f[^<>]*/>|<f[^<]*</f>)?<v>#[^<]*</v>"""
)
_XLSX_FORMAT = re.compile(rb"""(<(?:\w+:)?xf\s[^>]*?numFmtId=["'])\d+""")
_XLS_FORMAT = re.compile(rb"(\xe0\0\x14\0..)..(.{16})", re.DOTALL)
"""A cell's style, with the number of its format."""


def load_workbook(db: DuckDBPyConnection, path: Path, request: Request) -> Loaded:
    table = open_workbook(path, request)
    load_rows(db, request.table, (cells for _, cells in table.filled_rows()), len(table.headers))
    return grid.tidy(db, request.table, table)


def open_workbook(path: Path, request: Request) -> Grid:
    try:
        check_size(path)
        try:
            with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
                return _choose_sheet(path, book, request)
        except CalamineError:
            if is_xls(path):
                raise
        # The library refuses a whole sheet for one error that it does not know or expect.
        return _choose_sheet(path, _edited(path, (_ERROR_CELL, rb"\1\2")), request)
    except PasswordError:
        raise GrouplinkError(f"{path} is protected by a password. Save it without one.") from None
    except BaseException as error:
        damage = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)
        if not (isinstance(error, damage) or _is_panic(error)):
            raise
        raise GrouplinkError(
            f"{path} is damaged, or is not a workbook ({error}). Save it as xlsx or CSV again."
        ) from None


def _is_panic(error: BaseException) -> bool:
    """How a fault in the library's Rust arrives. Its class cannot be imported."""
    return type(error).__name__ == "PanicException"


def _choose_sheet(path: Path, book: CalamineWorkbook, request: Request) -> Grid:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted := request.settings.sheet:
        chosen = [name for name in names if name.strip().lower() == wanted.strip().lower()]
        if not chosen:
            raise GrouplinkError(
                f"{path} has no sheet {wanted!r}. Set `input.sheet` to one of {listed(names)}."
            )
    else:
        chosen = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    grids = {
        name: table for name in chosen if (table := _sheet_grid(path, _sheet(book, name), request))
    }
    if not grids:
        raise grid.no_header(path)
    likely = [name for name, table in grids.items() if table.header.known] or list(grids)
    if len(likely) > 1:
        raise GrouplinkError(
            f"{path} has tables on several sheets: {listed(likely)}. Keep one, or for listings "
            f"name it in a configuration (--config FILE):\n  input:\n    sheet: {likely[0]!r}"
        )
    table = grids[likely[0]]
    if len(names) > 1:
        table.notes.insert(0, f"Read the sheet {likely[0]!r}, of {listed(names)}.")
    return table


def _sheet(book: CalamineWorkbook, name: str) -> CalamineSheet:
    """A merged cell counts for its first row and column only, so its range is not needed."""
    return book.get_sheet_by_name(name, load_merged_cells=False)


def _sheet_grid(path: Path, sheet: CalamineSheet, request: Request) -> Grid | None:
    if sheet.start is None:
        return None
    notes: list[str] = []
    rows = _rows(path, sheet, notes)
    top = list(islice(rows, limits.TITLE_ROWS + 20))
    header = grid.find_header(top, request.knows)
    if header is None:
        return None
    grid.check_title_rows(path, "row", _rows(path, sheet, []), header, request.knows)
    below = chain(top[header.number :], rows)
    notes += grid.title_note("row", top, header)
    return Grid(str(path), "row", header, below, notes)


def _rows(path: Path, sheet: CalamineSheet, notes: list[str]) -> Iterator[Row]:
    """The library fails on a row with a number too large for its format, such as `[h]:mm`."""
    rows = sheet.iter_rows()
    unformatted: Iterator[tuple[int, Sequence[object]]] | None = None
    for number in count(1):
        try:
            cells: Sequence[object] | None = next(rows, None)
        except BaseException as error:
            if not (isinstance(error, OverflowError | ValueError) or _is_panic(error)):
                raise
            if unformatted is None:
                book = _without_formats(path)
                unformatted = enumerate(_sheet(book, sheet.name).iter_rows(), 1)
                notes.append(
                    f"Row {number:,} has a date or a time that is out of range. In such rows, "
                    "dates and times are read as the numbers that Excel stores."
                )
            cells = next(plain for place, plain in unformatted if place == number)
        if cells is None:
            return
        yield number, [cell if isinstance(cell, str) else _as_shown(cell) for cell in cells]


def _without_formats(path: Path) -> CalamineWorkbook:
    if is_xls(path):
        plain = _XLS_FORMAT.sub(b"\\1\0\0\\2", path.read_bytes())
        return CalamineWorkbook.from_filelike(io.BytesIO(plain))
    return _edited(path, (_ERROR_CELL, rb"\1\2"), (_XLSX_FORMAT, rb"\g<1>0"))


def _edited(path: Path, *changes: tuple[re.Pattern[bytes], bytes]) -> CalamineWorkbook:
    """An xlsx workbook, with these replacements in its XML."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as given, zipfile.ZipFile(copy, "w") as edited:
        for name in given.namelist():
            part = given.read(name)
            for pattern, replacement in changes:
                part = pattern.sub(replacement, part)
            edited.writestr(name, part)
    copy.seek(0)
    return CalamineWorkbook.from_filelike(copy)


def _as_shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    return str(cell)
