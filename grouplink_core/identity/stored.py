"""Reading the ids that an earlier run stored."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import literal_path


@contextmanager
def reading_ids(db: DuckDBPyConnection, path: Path, newest: int, kind: str) -> Iterator[None]:
    """Refuse a file of a format after `newest`, and say plainly if it is damaged."""
    try:
        formats = db.execute("SELECT format FROM read_parquet($1) LIMIT 1", [literal_path(path)])
        if any(version > newest for (version,) in formats.fetchall()):
            raise GrouplinkError(
                f"{path} was written by a newer version of Grouplink. Upgrade Grouplink to use "
                "this project."
            )
        yield
    except (duckdb.InvalidInputException, duckdb.BinderException) as error:
        raise GrouplinkError(
            f"{path} is damaged, and it holds this snapshot's {kind} ids. Restore it from a "
            "backup, or delete it to take the ids from the neighbouring snapshots."
        ) from error
