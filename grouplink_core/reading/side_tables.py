"""Loading a table that comes beside the input, as a file or as a frame."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Loaded, Request


def load_side_table(db: DuckDBPyConnection, source: object, request: Request) -> Loaded:
    if isinstance(source, Path):
        return load_file(db, source, request)
    from grouplink_core.reading.formats.frames import load_frame  # pandas is slow to import

    return load_frame(db, source, request)
