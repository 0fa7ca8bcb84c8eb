"""The output as a table in a DuckDB file."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError, lack_of_space
from grouplink_core.sql.database import attached, quote, scratch_database
from grouplink_core.storage.atomic import replacing
from grouplink_core.writing.ownership import MARK, not_ours, split_name

SUFFIXES = (".duckdb", ".ddb", ".db")
_FOUND = """
    SELECT comment FROM (
        SELECT database_name, schema_name, table_name, comment FROM duckdb_tables()
        UNION ALL SELECT database_name, schema_name, view_name, NULL FROM duckdb_views())
    WHERE database_name = $1 AND lower(schema_name) = lower($2) AND lower(table_name) = lower($3)"""


def check_table(path: Path, name: str) -> None:
    if path.exists():
        with scratch_database(None) as db, _opened(db, path, path) as catalog:
            _own_table(db, path, catalog, name)


def write_table(db: DuckDBPyConnection, query: str, path: Path, name: str) -> None:
    """Replace the table in one transaction. A new file appears only when it is whole."""
    with ExitStack() as stack:
        file = path if path.exists() else stack.enter_context(replacing(path))
        catalog = stack.enter_context(_opened(db, file, path))
        db.begin()
        try:
            parts = _own_table(db, path, catalog, name)
            table = ".".join(parts)
            db.execute(f"CREATE SCHEMA IF NOT EXISTS {'.'.join(parts[:2])}")
            db.execute(f"CREATE OR REPLACE TABLE {table} AS {query}")
            db.execute(f"COMMENT ON TABLE {table} IS '{MARK}'")
            db.commit()
        except BaseException:
            with suppress(duckdb.Error):
                db.rollback()
            raise


def _own_table(db: DuckDBPyConnection, path: Path, catalog: str, name: str) -> list[str]:
    """The quoted parts of the table's name, unless it is someone else's."""
    schema, table = split_name(name)
    parts = [catalog, schema or "main", table]
    if any(comment != MARK for (comment,) in db.execute(_FOUND, parts).fetchall()):
        raise not_ours(path, name)
    return list(map(quote, parts))


@contextmanager
def _opened(db: DuckDBPyConnection, file: Path, path: Path) -> Iterator[str]:
    try:
        with attached(db, file, read_only=False) as catalog:
            yield catalog
    except (duckdb.IOException, duckdb.SerializationException, duckdb.BinderException) as error:
        if lack_of_space(cause := str(error).partition("\n")[0]):
            raise
        raise GrouplinkError(
            f"{path} cannot be written as a DuckDB database: {cause}\n"
            "Close it in any other program, or name another file."
        ) from None
