"""Excel workbooks."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import datetime, time
from itertools import chain, islice
from pathlib import Path

from duckdb import DuckDBPyConnection
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.columns import listed
from grouplink_core.reading.formats import grid
from grouplink_core.reading.formats.grid import Grid, Row
from grouplink_core.reading.formats.table import Loaded, Request, load_rows

_FILLED_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Za-z]{1,9})(\d{1,12})["'][^>]*(?<!/)>""")
_CHUNK = 1 << 22


def load_workbook(db: DuckDBPyConnection, path: Path, request: Request) -> Loaded:
    table = open_workbook(path, request)
    load_rows(db, request.table, (cells for _, cells in table.filled_rows()), len(table.headers))
    return grid.tidy(db, request.table, table)


def open_workbook(path: Path, request: Request) -> Grid:
    try:
        _check_size(path)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            return _choose_sheet(path, book, request)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise GrouplinkError(
            f"{path} is damaged, or is not an xlsx workbook ({error}). "
            "Save it again as xlsx or CSV."
        ) from None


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
        name: table
        for name in chosen
        if (table := _sheet_grid(path, book.get_sheet_by_name(name), request))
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


def _sheet_grid(path: Path, sheet: CalamineSheet, request: Request) -> Grid | None:
    if sheet.start is None:
        return None
    rows = _rows(sheet)
    top = list(islice(rows, limits.TITLE_ROWS + 20))
    header = grid.find_header(top, request.knows)
    if header is None:
        return None
    grid.check_title_rows(path, "row", _rows(sheet), header, request.knows)
    below = chain(top[header.number :], rows)
    return Grid(str(path), "row", header, below, grid.title_note("row", top, header))


def _rows(sheet: CalamineSheet) -> Iterator[Row]:
    for number, cells in enumerate(sheet.iter_rows(), 1):
        yield number, [cell if isinstance(cell, str) else _as_shown(cell) for cell in cells]


def _as_shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    return str(cell)


def _check_size(path: Path) -> None:
    """Measure before the library allocates, as it cannot be stopped once it has begun."""
    with zipfile.ZipFile(path) as archive:
        if not any(name.endswith("workbook.xml") for name in archive.namelist()):
            raise GrouplinkError(
                f"{path} is a zip archive but not an xlsx workbook. Unpack it, or save it as xlsx."
            )
        if (size := sum(entry.file_size for entry in archive.infolist())) > limits.WORKBOOK_BYTES:
            raise GrouplinkError(
                f"{path} unpacks to {size:,} bytes, past the limit of {limits.WORKBOOK_BYTES:,}. "
                "Save the sheet as CSV."
            )
        for entry in archive.infolist():
            # Reading to the end also exposes a part that is larger than it claims.
            with archive.open(entry) as part:
                width = height = 0
                tail = b""
                while chunk := part.read(_CHUNK):
                    if cells := _FILLED_CELL.findall(tail + chunk):
                        letters, numbers = map(set, zip(*cells, strict=True))
                        width = max(width, *map(_column_number, letters))
                        height = max(height, *map(int, numbers))
                    tail = chunk[-200:]
                    if width * height > limits.SHEET_CELLS:
                        raise GrouplinkError(
                            f"{path} has a sheet that spans {height:,} rows and {width:,} columns, "
                            f"past the limit of {limits.SHEET_CELLS:,} cells. Delete stray cells "
                            "far from the table, or save the sheet as CSV."
                        )


def _column_number(letters: bytes) -> int:
    return sum(
        (letter - ord("@")) * 26**place for place, letter in enumerate(letters.upper()[::-1])
    )
