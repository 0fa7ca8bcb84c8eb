"""The files in which a publication keeps its ids, for later runs."""

from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import literal, literal_path, scalar

FORMAT = 1
"""Raise this when an earlier release would misread a file. A new column does not call for it."""


def store(db: DuckDBPyConnection, query: str, path: Path) -> None:
    db.execute(
        f"COPY (SELECT {FORMAT} AS format, * FROM ({query})) TO $1 (FORMAT parquet)", [str(path)]
    )


def load(db: DuckDBPyConnection, table: str, path: Path, source: int = 0) -> None:
    """Add a file's rows to a table, under the rank `source`. It may be missing, or lack columns."""
    if not path.is_file():
        return
    rows = f"read_parquet({literal(literal_path(path))}, hive_partitioning = false)"
    try:
        if scalar(db, f"SELECT max(format) > {FORMAT} FROM (FROM {rows} LIMIT 1)"):
            raise GrouplinkError(
                f"{path} was written by a newer version of Grouplink. Upgrade Grouplink to use "
                "this project."
            )
        db.execute(
            f"INSERT INTO {table} BY NAME SELECT {source} AS source, * EXCLUDE (format) FROM {rows}"
        )
    except (duckdb.InvalidInputException, duckdb.BinderException) as error:
        raise GrouplinkError(
            f"{path} is damaged, and this snapshot's ids rest on it. Restore it from a backup, or "
            "delete it to take the ids from the neighbouring snapshots."
        ) from error
