"""The output as a local file, which is there whole or not at all."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import PARQUET_FORMAT, column_types, quote
from grouplink_core.storage.atomic import replacing
from grouplink_core.text.formulas import guard, guard_sql
from grouplink_core.writing.table import Contents, as_flat

SUFFIXES = (".csv", ".parquet", ".xlsx")


def check_file(out: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output that could not be written or would destroy an input, before any work."""
    try:
        if out.is_dir():
            raise GrouplinkError(f"{out} is a folder. Name a file, such as {out / 'groups.csv'}.")
        exists = out.exists()
        if exists and any(path.exists() and out.samefile(path) for path in inputs):
            raise GrouplinkError(f"{out} is an input and would be overwritten. Name another file.")
        if exists and not (out.is_file() and os.access(out, os.W_OK)):
            raise GrouplinkError(f"{out} cannot be written: it is protected. Name another file.")
        folder = out.resolve().parent
        if not folder.exists():
            raise GrouplinkError(
                f"{out} cannot be written: {folder} does not exist. Create it first."
            )
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError) as error:
        raise _unwritable(out, error) from None


def write_file(db: DuckDBPyConnection, out: Path, contents: Contents) -> None:
    """Write CSV, Parquet or xlsx by the ending. An older file stays until the new one is whole."""
    suffix = out.suffix.lower()
    try:
        with replacing(out) as draft:
            if suffix == ".xlsx":
                from grouplink_core.writing.workbook import write_workbook

                write_workbook(db, draft, out, contents)
            elif suffix == ".csv":
                _copy(db, _guarded(db, contents.query(db)), draft, "FORMAT csv")
            else:
                _copy(db, contents.query(db), draft, PARQUET_FORMAT)
    except (PermissionError, FileNotFoundError) as error:
        raise _unwritable(out, error) from None


def _copy(db: DuckDBPyConnection, query: str, path: Path, form: str) -> None:
    options = f"{form}, PRESERVE_ORDER true, USE_TMP_FILE false"
    db.execute(f"COPY ({query}) TO $1 ({options})", [str(path)])


def _guarded(db: DuckDBPyConnection, query: str) -> str:
    """The same rows, flat, and with no header or cell that a spreadsheet would run."""
    cells = []
    for name, kind in column_types(db, f"({query})").items():
        is_text = kind.id in ("varchar", "enum", "blob")
        cell = guard_sql(f"{quote(name)}::VARCHAR") if is_text else as_flat(quote(name), kind)
        cells.append(f"{cell} AS {quote(guard(name))}")
    return f"SELECT {', '.join(cells)} FROM ({query})"


def _unwritable(out: Path, error: Exception) -> GrouplinkError:
    cause = getattr(error, "strerror", None) or error
    return GrouplinkError(
        f"{out} cannot be written: {cause}. Name a file in a writable folder, and close it in "
        "any other program."
    )
