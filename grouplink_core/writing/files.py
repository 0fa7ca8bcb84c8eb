"""The output as a local file, which is there whole or not at all."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import PARQUET_FORMAT
from grouplink_core.storage.atomic import replacing
from grouplink_core.writing.table import Contents, as_flat, as_stored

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
            else:
                form, convert = (
                    ("FORMAT csv", as_flat) if suffix == ".csv" else (PARQUET_FORMAT, as_stored)
                )
                options = f"{form}, PRESERVE_ORDER true, USE_TMP_FILE false"
                with contents.quickest(db, convert) as query:
                    db.execute(f"COPY ({query}) TO $1 ({options})", [str(draft)])
    except (PermissionError, FileNotFoundError) as error:
        raise _unwritable(out, error) from None


def _unwritable(out: Path, error: Exception) -> GrouplinkError:
    cause = getattr(error, "strerror", None) or error
    return GrouplinkError(
        f"{out} cannot be written: {cause}. Name a file in a writable folder, and close it in "
        "any other program."
    )
