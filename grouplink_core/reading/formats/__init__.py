"""Finding a source's files, and telling their format by what is in them."""

import glob
from pathlib import Path
from typing import Literal

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.delimited import load_delimited, open_delimited
from grouplink_core.reading.formats.documents import load_documents
from grouplink_core.reading.formats.grid import Grid
from grouplink_core.reading.formats.stores import load_database, load_parquet
from grouplink_core.reading.formats.table import Loaded, Request
from grouplink_core.reading.text import as_text, open_bytes

_DELIMITED = (".csv", ".tsv", ".tab", ".psv", ".txt")
_JSON = (".json", ".jsonl", ".ndjson", ".geojson", ".geojsonl", ".geojsonseq")
_PARQUET = (".parquet", ".pq", ".geoparquet")
INPUT_SUFFIXES = (
    *(suffix + packed for suffix in (*_DELIMITED, *_JSON) for packed in ("", ".gz")),
    *_PARQUET, ".xlsx", ".xlsm", ".duckdb", ".ddb", ".db",
)  # fmt: skip

_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file. Save it as xlsx or CSV.",
    b"SQLite format 3": "an SQLite database. Export the table as CSV or Parquet.",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or pack it with gzip.",
    b"\xfd7zXZ": "packed with xz. Unpack it, or pack it with gzip.",
    b"BZh91AY": "packed with bzip2. Unpack it, or pack it with gzip.",
}


def source_files(path: Path) -> list[Path]:
    """The file itself, or those of a folder or a glob, in the order in which they are read."""
    if path.is_file():
        return [path]
    if path.is_dir():
        found = [file for file in path.rglob("*") if _is_data(file.relative_to(path))]
    elif path.exists():
        raise GrouplinkError(f"{path} is a pipe or a device. Save its content to a file first.")
    else:
        # The folders that exist are meant as they are written, brackets and all.
        base = next(folder for folder in path.parents if folder.is_dir())
        names = glob.glob(str(path.relative_to(base)), root_dir=base, recursive=True)  # noqa: PTH207
        found = [base / name for name in names if not Path(name).name.startswith("_")]
    if files := sorted(file for file in found if file.is_file()):
        return files
    if path.is_dir():
        raise GrouplinkError(f"{path} is a folder with no Parquet files. Name a file in it.")
    raise GrouplinkError(f"{path} does not exist. Check the path.")


def _is_data(relative: Path) -> bool:
    """Spark leaves `_SUCCESS` and `.crc` files, and may give its parts no ending."""
    name = relative.name.lower()
    is_hidden = any(part.startswith((".", "_")) for part in relative.parts)
    is_table = name.endswith(INPUT_SUFFIXES) and not name.endswith(".txt")
    return not is_hidden and (is_table or name.startswith("part-"))


def load_file(db: DuckDBPyConnection, path: Path, request: Request) -> Loaded:
    """Replace the requested table with the rows of a file in any format."""
    files = source_files(path)
    kinds = {file: _format(file) for file in files}
    if set(kinds.values()) == {"parquet"}:
        return load_parquet(db, path, files, request)
    if len(files) > 1:
        other = next(file for file, kind in kinds.items() if kind != "parquet")
        raise GrouplinkError(
            f"{path} holds several files, and {other.name} is not Parquet. Only Parquet files are "
            "read together: name one file, or a pattern such as '*.parquet'."
        )
    [(file, kind)] = kinds.items()
    if kind == "database":
        return load_database(db, file, request)
    if kind == "workbook":
        from grouplink_core.reading.formats.workbook import load_workbook

        return load_workbook(db, file, request)
    load = load_documents if kind == "json" else load_delimited
    return load(db, as_text(file, request.settings.encoding), request)


def open_grid(path: Path, request: Request) -> Grid | None:
    """The numbered rows of a text file or a workbook, without a database. None for the others."""
    kind = _format(path) if path.is_file() else None
    if kind == "workbook":
        from grouplink_core.reading.formats.workbook import open_workbook

        return open_workbook(path, request)
    return open_delimited(as_text(path), request) if kind == "delimited" else None


def _format(path: Path) -> Literal["parquet", "database", "workbook", "json", "delimited"]:
    try:
        str(path.absolute()).encode()
    except UnicodeError:
        raise GrouplinkError(
            f"The path {str(path)!a} is not UTF-8. Rename it, or run in a UTF-8 locale."
        ) from None
    with open_bytes(path) as file:
        head = file.read(256)
    name = path.name.lower().removesuffix(".gz")
    for mark, what in _REFUSED.items():
        if head.startswith(mark):
            raise GrouplinkError(f"{path} is {what}")
    if head.startswith(b"PAR1\x15") or (name.endswith(_PARQUET) and b"\0" in head):
        return "parquet"
    if head[8:12] == b"DUCK" and b"\0" in head:
        return "database"
    if head.startswith(b"PK\x03\x04"):
        return "workbook"
    start = head.translate(None, b" \t\r\n\0\x1e\xef\xbb\xbf\xff\xfe")
    if name.endswith(_JSON) or start.startswith((b'{"', b'[{"')):
        return "json"
    if name.endswith((*_PARQUET, ".xlsx")):
        raise GrouplinkError(
            f"{path} is not what its ending says. Export it again, or if it is text, end its "
            "name in .csv."
        )
    return "delimited"
