"""Keeping a run's working tables, for a contributor who wants to look into them."""

import os
from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import attached, quote, temporary_tables


def file_to_keep_in() -> str | None:
    return os.environ.get("GROUPLINK_KEEP_TABLES")


def keep_tables(db: DuckDBPyConnection, schema: str, tables: Iterable[str]) -> None:
    """Replace a schema of that file, if one is named, with these and all temporary tables."""
    if not (file := file_to_keep_in()):
        return
    with attached(db, Path(file), read_only=False) as database:
        target = f"{quote(database)}.{quote(schema)}"
        db.execute(f"DROP SCHEMA IF EXISTS {target} CASCADE; CREATE SCHEMA {target}")
        for table in map(quote, {*tables, *temporary_tables(db)}):
            db.execute(f"CREATE TABLE {target}.{table} AS FROM {table}")
