"""Reading a truth file."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.reading.formats import scan


def read_truth(db: DuckDBPyConnection, path: Path) -> None:
    schemas.TRUTH.create(db)
    db.execute(f'INSERT INTO truth SELECT id, "group" FROM {scan(path)}', [str(path)])
