"""The output as an Excel workbook."""

import tempfile
from pathlib import Path
from typing import Any

import xlsxwriter
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType
from xlsxwriter.exceptions import FileCreateError

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import scalar
from grouplink_core.writing.table import Contents, as_flat

CELL_LENGTH = 32_767
_EXACT = 10**15
"""Excel keeps fifteen digits of a number."""
_NUMBERS = (
    "tinyint",
    "smallint",
    "integer",
    "bigint",
    "utinyint",
    "usmallint",
    "uinteger",
    "double",
)


def write_workbook(db: DuckDBPyConnection, draft: Path, out: Path, contents: Contents) -> None:
    """Write to `draft` what messages call `out`. Text is written as text, never as a formula."""
    rows = scalar(db, f"SELECT count(*) FROM {contents.rows_of}")
    result = db.execute(contents.query(db, _as_cell))
    headers = [column[0] for column in result.description]
    try:
        with tempfile.TemporaryDirectory(prefix="grouplink-") as scratch:
            options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
            with xlsxwriter.Workbook(draft, options) as book:
                sheet = book.add_worksheet(contents.title)
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, rows, len(headers) - 1)
                sheet.set_column(0, len(headers) - 1, 20)
                bold = book.add_format({"bold": True})
                for place, header in enumerate(headers):
                    _write_text(sheet, 0, place, header, bold)
                for number, row in enumerate(iter(result.fetchone, None), 1):
                    _write_row(sheet, number, row, out)
    except FileCreateError as error:
        raise error.args[0] from None


def _write_row(sheet: Any, number: int, row: tuple[Any, ...], out: Path) -> None:
    for place, value in enumerate(row):
        if value is None:
            continue
        if isinstance(value, int | float) and abs(value) < _EXACT:
            sheet.write_number(number, place, value)
        elif len(text := str(value)) <= CELL_LENGTH:
            _write_text(sheet, number, place, text)
        else:
            raise GrouplinkError(
                f"{out} cannot hold the record {row[0]!r}: a cell has room for {CELL_LENGTH:,} "
                f"characters, and column {place + 1} has more. Write .csv or .parquet."
            )


def _write_text(sheet: Any, row: int, column: int, text: str, *style: object) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such text for its own markup and would not escape it.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)


def _as_cell(cell: str, kind: DuckDBPyType) -> str:
    return cell if kind.id in _NUMBERS else f"{as_flat(cell, kind)}::VARCHAR"
