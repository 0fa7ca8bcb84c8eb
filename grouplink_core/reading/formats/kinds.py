"""Telling a file's format by what is in it."""

import zipfile
from pathlib import Path
from typing import Literal

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.text import open_bytes

Kind = Literal["delimited", "JSON", "Parquet", "Feather", "workbook", "DuckDB", "map", "zip"]

_DELIMITED = (".csv", ".tsv", ".tab", ".psv", ".txt")
_JSON = (".json", ".jsonl", ".ndjson", ".geojson", ".geojsonl", ".geojsonseq")
_PARQUET = (".parquet", ".pq", ".geoparquet")
_FEATHER = (".feather", ".arrow", ".arrows", ".ipc")
INPUT_SUFFIXES = (
    *(suffix + packed for suffix in (*_DELIMITED, *_JSON) for packed in ("", ".gz")),
    *_PARQUET, *_FEATHER, ".xlsx", ".xlsm", ".xls", ".ods", ".duckdb", ".ddb", ".db", ".gpkg",
    ".shp", ".zip",
)  # fmt: skip
SHAPEFILE_COMPANIONS = (".dbf", ".shx", ".prj", ".cpg")
"""The files beside a `.shp` that are read with it."""

_MARKS: dict[bytes, Kind] = {
    b"PAR1\x15": "Parquet",
    b"ARROW1\0\0": "Feather",
    b"\xff\xff\xff\xff": "Feather",
    b"\xd0\xcf\x11\xe0": "workbook",
}
_REFUSED = {
    b"SQLite format 3": "an SQLite database. Export the table as CSV or Parquet.",
    b"FEA1": "Feather of version 1. Save it again with a current pyarrow.",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or pack it with gzip.",
    b"\xfd7zXZ": "packed with xz. Unpack it, or pack it with gzip.",
    b"BZh91AY": "packed with bzip2. Unpack it, or pack it with gzip.",
}


def companions(file: Path) -> dict[str, Path]:
    """The files that are read with a shapefile, by their endings."""
    endings = SHAPEFILE_COMPANIONS if file.suffix.lower() == ".shp" else ()
    beside = (file.with_suffix(case(ending)) for case in (str.upper, str) for ending in endings)
    return {each.suffix.lower(): each for each in beside if each.is_file()}


def kind_of(path: Path) -> Kind:
    try:
        str(path.absolute()).encode()
    except UnicodeError:
        raise GrouplinkError(
            f"The path {str(path)!a} is not UTF-8. Rename it, or run in a UTF-8 locale."
        ) from None
    with open_bytes(path) as file:
        head = file.read(256)
    name = path.name.lower().removesuffix(".gz")
    is_geopackage = head.startswith(b"SQLite format 3") and head[68:70] == b"GP"
    if is_geopackage or (head.startswith(b"\0\0\x27\x0a") and name.endswith(".shp")):
        return "map"
    for mark, what in _REFUSED.items():
        if head.startswith(mark):
            raise GrouplinkError(f"{path} is {what}")
    for mark, kind in _MARKS.items():
        if head.startswith(mark):
            return kind
    if name.endswith(_PARQUET) and b"\0" in head:
        return "Parquet"
    if head[8:12] == b"DUCK" and b"\0" in head:
        return "DuckDB"
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "workbook" if _is_workbook(path) else "zip"
    start = head.translate(None, b" \t\r\n\0\x1e\xef\xbb\xbf\xff\xfe")
    if name.endswith(_JSON) or start.startswith((b'{"', b'[{"')):
        return "JSON"
    if name.endswith((*_PARQUET, *_FEATHER, ".xlsx", ".ods", ".gpkg", ".shp", ".zip")):
        raise GrouplinkError(
            f"{path} is not what its ending says. Export it again, or if it is text, end its "
            "name in .csv."
        )
    return "delimited"


def _is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError) as error:
        raise GrouplinkError(f"{path} is damaged or cut short ({error}). Copy it again.") from None
    if "xl/workbook.bin" in names:
        raise GrouplinkError(f"{path} is a binary workbook (xlsb). Save it as xlsx or CSV.")
    return "content.xml" in names or any(name.endswith("workbook.xml") for name in names)
