"""Checking where the output goes, and handing it to the writer for that kind of place."""

from collections.abc import Iterable
from pathlib import Path, PurePath

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError, renaming
from grouplink_core.sql.database import scalar
from grouplink_core.storage.temporary import temporary_folder
from grouplink_core.storage.urls import Bucket, Server, Target
from grouplink_core.writing import duckdb_table, files, postgres_table
from grouplink_core.writing.table import GROUPS, Contents, as_stored, input_columns

SHEET_ROWS = 1_048_575
"""What Excel holds below a header."""


def table_name(out: Target, given: str | None, contents: Contents = GROUPS) -> str | None:
    """The table to write if `out` is a database, and None if it is a file."""
    is_duckdb = isinstance(out, Path) and out.suffix.lower() in duckdb_table.SUFFIXES
    if is_duckdb or isinstance(out, Server):
        return contents.title if given is None else given
    if given is not None:
        raise GrouplinkError(
            f"--output-table needs a database, and {out} is none. Give -o a postgresql:// address "
            "or a .duckdb file."
        )
    return None


def check_output(
    out: Target, inputs: Iterable[Path], contents: Contents = GROUPS, table: str | None = None
) -> None:
    """Refuse an output that could not be written or would destroy something, before any work."""
    table = table_name(out, table, contents)
    if isinstance(out, Server):
        postgres_table.check_table(out, table or "", {})
    elif isinstance(out, Bucket):
        _check_bucket(out)
    elif table is None:
        files.check_file(out, inputs)
        _suffix(out)
    else:
        files.check_file(out, [])  # the input may be another table in it
        duckdb_table.check_table(out, table)


def check_input(db: DuckDBPyConnection, out: Target, table: str | None, *, details: bool) -> None:
    """Refuse an output that cannot take the input's rows or columns, before they are linked."""
    _check_room(db, out, GROUPS)
    if isinstance(out, Server):
        columns = input_columns(db, details=details)
        postgres_table.check_table(out, table_name(out, table) or "", columns)


def _check_room(db: DuckDBPyConnection, out: Target, contents: Contents) -> None:
    if table_name(out, None) is None and _suffix(out) == ".xlsx":
        rows = scalar(db, f"SELECT count(*) FROM {contents.rows_of}")
        if rows > SHEET_ROWS:
            raise GrouplinkError(
                f"{out} cannot hold {rows:,} rows: a sheet has room for {SHEET_ROWS:,}. "
                "Write .csv or .parquet."
            )


def write_output(
    db: DuckDBPyConnection, out: Target, contents: Contents = GROUPS, table: str | None = None
) -> None:
    """Write a file by its ending, or a table. An older one stays until the new one is whole."""
    _check_room(db, out, contents)
    table = table_name(out, table, contents)
    if isinstance(out, Server):
        postgres_table.write_table(db, contents.query(db, as_stored), out, table or "")
    elif isinstance(out, Bucket):
        _upload(db, out, contents)
    elif table is None:
        files.write_file(db, out, contents)
    else:
        duckdb_table.write_table(db, contents.query(db, as_stored), out, table)


def _check_bucket(out: Bucket) -> None:
    from grouplink_core.storage.buckets import open_storage

    _suffix(out)
    with open_storage(out) as (system, path):
        bucket = path.partition("/")[0]
        if not system.get_file_info(path).is_file and not system.get_file_info(bucket).type:
            raise GrouplinkError(f"{out} cannot be written: there is no bucket {bucket!r}.")


def _upload(db: DuckDBPyConnection, out: Bucket, contents: Contents) -> None:
    from pyarrow import fs

    from grouplink_core.storage.buckets import open_storage

    with temporary_folder() as folder:
        file = folder / f"{contents.title}{_suffix(out)}"
        with renaming({str(file): str(out)}):
            files.write_file(db, file, contents)
        with open_storage(out) as (system, path):
            # One call, as closing a stream after Ctrl-C would publish the half that was sent.
            key = path if out.name else f"{path}/{file.name}"
            fs.copy_files(str(file), key, fs.LocalFileSystem(), system)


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
