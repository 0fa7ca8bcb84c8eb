"""Workbooks: xlsx, xls and ods."""

import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, time
from itertools import islice
from pathlib import Path

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    MergedCellsNotSupported,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from grouplink_core.columns import listed
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats import header_row
from grouplink_core.reading.formats.grid import Grid
from grouplink_core.reading.formats.header_row import Row, filled
from grouplink_core.reading.formats.table import Request
from grouplink_core.reading.formats.workbook_sizes import check_size


def open_workbook(path: Path, request: Request) -> Grid:
    with _refusing(path), path.open("rb") as file:
        check_size(path)
        with CalamineWorkbook.from_filelike(file) as book:
            return _choose_sheet(path, book, request)


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise GrouplinkError(f"{path} is protected by a password. Save it without one.") from None
    except BaseException as error:
        # The class of a fault in the library's Rust cannot be imported.
        if (
            isinstance(error, OverflowError | ValueError)
            or type(error).__name__ == "PanicException"
        ):
            cause = "has a number too large for its date or time format, or is damaged"
        elif isinstance(
            error, CalamineError | zipfile.BadZipFile | zlib.error | EOFError | RuntimeError
        ):
            cause = "is damaged, or is not a workbook"
        else:
            raise
        raise GrouplinkError(f"{path} {cause} ({error}). Save it as xlsx or CSV again.") from None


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
    grids = {name: table for name in chosen if (table := _sheet_grid(path, book, name, request))}
    if not grids:
        raise header_row.no_header(path)
    likely = [name for name, table in grids.items() if table.header.known] or list(grids)
    if len(likely) > 1:
        raise GrouplinkError(
            f"{path} has tables on several sheets: {listed(likely)}. Keep one, or for the "
            "input name it with --sheet (`input.sheet` in the configuration)."
        )
    table = grids[likely[0]]
    if len(names) > 1:
        table.notes.insert(0, f"Read the sheet {likely[0]!r}, of {listed(names)}.")
    return table


def _sheet_grid(path: Path, book: CalamineWorkbook, name: str, request: Request) -> Grid | None:
    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        merged = sheet.merged_cell_ranges
    except MergedCellsNotSupported:  # in ods
        sheet, merged = book.get_sheet_by_name(name, load_merged_cells=False), []
    top = list(islice(_rows(path, sheet), header_row.TOP_ROWS)) if sheet.start else []
    if not (sheet.start and (header := header_row.find_header(top, request.knows))):
        return None
    if header.known < 2:
        header_row.check_title_rows(path, _rows(path, sheet), request.knows)
    grid = Grid(str(path), "row", header, header_row.header_notes("row", top, header))
    below = islice(_rows(path, sheet), header.number - header.is_record, None)
    ends = {(row + 1, column - sheet.start[1]): last + 1 for (row, column), (last, _) in merged}
    grid.rows = _filled_down(grid, below, ends) if ends else below
    return grid


def _rows(path: Path, sheet: CalamineSheet) -> Iterator[Row]:
    with _refusing(path):
        for number, cells in enumerate(sheet.iter_rows(), 1):
            yield number, [cell if isinstance(cell, str) else _as_shown(cell) for cell in cells]


def _filled_down(
    grid: Grid, rows: Iterable[Row], ends: dict[tuple[int, int], int]
) -> Iterator[Row]:
    """Give a merged cell to each of its rows. `ends` has its last row, by where it starts."""
    above: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        for place, cell in enumerate(cells if filled(cells) else ()):
            last, text = above.get(place, (0, ""))
            if (number, place) in ends:
                above[place] = ends[number, place], cell
            elif number <= last and not cell:
                grid.originals[place][number], cells[place] = "", text
        yield number, cells


def _as_shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    return str(cell)
