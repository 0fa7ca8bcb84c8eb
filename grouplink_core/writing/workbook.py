"""The output as an Excel workbook.

XlsxWriter makes all but the cells. DuckDB makes those, as a call of Python for each would take
several times as long as the linking.
"""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import column_types, quote, run_script, scalar
from grouplink_core.writing.table import Contents, as_flat

CELL_LENGTH = 32_767
_SHEET = "xl/worksheets/sheet1.xml"
_NUMBER = re.compile(r"u?(tiny|small)int|u?integer|bigint|double")


def write_workbook(db: DuckDBPyConnection, draft: Path, out: Path, contents: Contents) -> None:
    """Write to `draft` what messages call `out`. Text is written as text, never as a formula."""
    run_script(db, __package__, "workbook.sql")
    query = contents.query(db)
    rows = scalar(db, f"SELECT count(*) FROM {contents.rows_of}")
    frame = _frame(contents.title, rows, len(column_types(db, f"({query})")))
    with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1) as book:
        for name in frame.namelist():
            if name != _SHEET:
                book.writestr(name, frame.read(name))
        head, tail = re.split(b"(?<=<sheetData>).*(?=</sheetData>)", frame.read(_SHEET))
        with book.open(_SHEET, "w", force_zip64=True) as sheet:
            sheet.write(head)
            sheet.writelines(map(str.encode, _rows(db, query, out)))
            sheet.write(tail)


def _frame(title: str, rows: int, columns: int) -> ZipFile:
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet(title)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, rows, columns - 1)
        sheet.set_column(0, columns - 1, 20)
        bold = book.add_format({"bold": True})
        for corner in ((0, 0), (rows, columns - 1)):  # these give the sheet its size, and style 1
            sheet.write_blank(*corner, None, bold)
    return ZipFile(file)


def _rows(db: DuckDBPyConnection, query: str, out: Path) -> Iterator[str]:
    kinds = column_types(db, f"({query})")
    header = "".join(scalar(db, "SELECT text_cell($1)", name) for name in kinds)
    yield "<row>" + header.replace("<c ", '<c s="1" ') + "</row>"
    texts = [f"{as_flat(quote(name), kind)}::VARCHAR" for name, kind in kinds.items()]
    cells = [
        f"number_cell({quote(name)})" if _NUMBER.fullmatch(kind.id) else f"text_cell({text})"
        for (name, kind), text in zip(kinds.items(), texts, strict=True)
    ]
    longest = f"greatest(0, {', '.join(f'length({text})' for text in texts)})"
    db.execute(f"SELECT concat({', '.join(cells)}), {texts[0]}, {longest} FROM ({query})")
    for xml, key, length in iter(db.fetchone, None):
        if length > CELL_LENGTH:
            raise GrouplinkError(
                f"{out} cannot hold the record {key!r}: a cell has room for {CELL_LENGTH:,} "
                f"characters, and one of its cells has {length:,}. Write .csv or .parquet."
            )
        yield f"<row>{xml}</row>"
