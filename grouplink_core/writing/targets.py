"""Checking where the output goes, and handing it to the writer for that kind of place."""

from collections.abc import Iterable
from pathlib import Path, PurePath

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError, renaming
from grouplink_core.sql.database import scalar
from grouplink_core.storage.buckets import copy_file, open_storage
from grouplink_core.storage.temporary import temporary_folder
from grouplink_core.storage.urls import Bucket, Server, Target
from grouplink_core.writing import duckdb_table, files, postgres_table
from grouplink_core.writing.table import GROUPS, Contents, input_columns

SHEET_ROWS = 1_048_575
"""What Excel holds below a header."""


def is_database(out: Target) -> bool:
    is_duckdb = isinstance(out, Path) and out.suffix.lower() in duckdb_table.SUFFIXES
    return is_duckdb or isinstance(out, Server)


def check_output(out: Target, inputs: Iterable[Path], contents: Contents = GROUPS) -> None:
    """Refuse an output that could not be written or would destroy something, before any work."""
    if isinstance(out, Server):
        postgres_table.check_table(out, contents.title, {})
    elif isinstance(out, Bucket):
        _check_bucket(out)
    elif is_database(out):
        files.check_file(out, [])  # the input may be another table in it
        duckdb_table.check_table(out, contents.title)
    else:
        files.check_file(out, inputs)
        _suffix(out)


def check_input(db: DuckDBPyConnection, out: Target, contents: Contents, *, details: bool) -> None:
    """Refuse an output that cannot take the input's rows or columns, before they are linked."""
    _check_room(db, out, contents)
    if isinstance(out, Server):
        postgres_table.check_table(out, contents.title, input_columns(db, details=details))


def _check_room(db: DuckDBPyConnection, out: Target, contents: Contents) -> None:
    if not is_database(out) and _suffix(out) == ".xlsx":
        rows = scalar(db, f"SELECT count(*) FROM {contents.rows_of}")
        if rows > SHEET_ROWS:
            raise GrouplinkError(
                f"{out} cannot hold {rows:,} rows: a sheet has room for {SHEET_ROWS:,}. "
                "Write .csv or .parquet."
            )


def write_output(db: DuckDBPyConnection, out: Target, contents: Contents = GROUPS) -> None:
    """Write a file by its ending, or a table. An older one stays until the new one is whole."""
    _check_room(db, out, contents)
    if isinstance(out, Server):
        postgres_table.write_table(db, contents.query(db), out, contents.title)
    elif isinstance(out, Bucket):
        _upload(db, out, contents)
    elif is_database(out):
        duckdb_table.write_table(db, contents.query(db), out, contents.title)
    else:
        files.write_file(db, out, contents)


def _check_bucket(out: Bucket) -> None:
    _suffix(out)
    with open_storage(out) as (system, path):
        bucket = path.partition("/")[0]
        if not system.get_file_info(path).is_file and not system.get_file_info(bucket).type:
            raise GrouplinkError(f"{out} cannot be written: there is no bucket {bucket!r}.")


def _upload(db: DuckDBPyConnection, out: Bucket, contents: Contents) -> None:
    with temporary_folder() as folder:
        file = folder / f"{contents.title}{_suffix(out)}"
        with renaming({str(file): str(out)}):
            files.write_file(db, file, contents)
        with open_storage(out) as (system, path):
            copy_file(file, path if out.name else f"{path}/{file.name}", target_system=system)


def _suffix(out: Target) -> str:
    """A bucket's folder gets Parquet."""
    assert not isinstance(out, Server)
    suffix = PurePath(out.name or "folder.parquet").suffix.lower()
    if suffix not in files.SUFFIXES:
        other = "/ for a folder" if isinstance(out, Bucket) else ".duckdb"
        raise GrouplinkError(
            f"The format of {out} cannot be told. End its name in one of "
            f"{', '.join(files.SUFFIXES)} or {other}."
        )
    return suffix
