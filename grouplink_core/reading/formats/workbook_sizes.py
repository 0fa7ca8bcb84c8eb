"""Measuring a workbook before the library allocates, as it cannot be stopped once it has begun."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits

_FILLED_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Za-z]{1,9})(\d{1,12})["'][^>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*|/)?>")
_ODS_REPEATS = re.compile(rb"""-repeated\s*=\s*["'](\d{1,18})""")
_CHUNK = 1 << 22


def check_size(path: Path) -> None:
    if not zipfile.is_zipfile(path):  # xls, whose format keeps a sheet small
        _check_bytes(path, "has", path.stat().st_size, limits.XLS_BYTES)
        return
    with zipfile.ZipFile(path) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        _check_bytes(path, "unpacks to", size, limits.WORKBOOK_BYTES)
        for entry in archive.infolist():
            # Reading to the end also exposes a part that is larger than it claims.
            with archive.open(entry) as part:
                spans = _ods_spans(part) if entry.filename == "content.xml" else _xlsx_spans(part)
                for height, width in spans:
                    if width * height > limits.SHEET_CELLS:
                        raise GrouplinkError(
                            f"{path} has a sheet that spans {height:,} rows and {width:,} columns, "
                            f"past the limit of {limits.SHEET_CELLS:,} cells. Delete stray cells "
                            "far from the table, or save the sheet as CSV."
                        )


def _check_bytes(path: Path, verb: str, size: int, limit: int) -> None:
    if size > limit:
        raise GrouplinkError(
            f"{path} {verb} {size:,} bytes, past the limit of {limit:,}. Save the sheet as CSV."
        )


def _xlsx_spans(part: IO[bytes]) -> Iterator[tuple[int, int]]:
    """The height and width from A1 to the last value so far."""
    width = height = 0
    tail = b""
    while chunk := part.read(_CHUNK):
        if cells := _FILLED_CELL.findall(tail + chunk):
            letters, numbers = map(set, zip(*cells, strict=True))
            width = max(width, *map(_column_number, letters))
            height = max(height, *map(int, numbers))
            yield height, width
        tail = chunk[-200:]


def _ods_spans(part: IO[bytes]) -> Iterator[tuple[int, int]]:
    """The same, where a row or a cell says how often it repeats. All sheets are loaded at once."""
    width = height = row = column = 0
    tail = b""
    while chunk := part.read(_CHUNK):
        whole, end, tail = (tail[-_CHUNK:] + chunk).rpartition(b">")
        for tag, attributes in _ODS_TAG.findall(whole + end):
            repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
            if tag == b"table":
                row = height
            elif tag == b"table-row":
                row, column = row + repeats, 0
            else:
                column += repeats
                if b"office:" in attributes or b"table:formula" in attributes:
                    height, width = row, max(width, column)
        yield height, width


def _column_number(letters: bytes) -> int:
    return sum(
        (letter - ord("@")) * 26**place for place, letter in enumerate(letters.upper()[::-1])
    )
