"""Making the tables `records` and `layout`."""

from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.layout import Layout
from grouplink_core.reading.columns import detect
from grouplink_core.reading.formats import scan


def read_records(db: DuckDBPyConnection, source: Path, config: Config) -> Layout:
    return _read(db, scan(source), [str(source)], config)


def read_frame(db: DuckDBPyConnection, frame: Any, config: Config) -> Layout:
    db.register("frame", frame)
    return _read(db, "frame", [], config)


def _read(db: DuckDBPyConnection, rows: str, values: list[str], config: Config) -> Layout:
    layout = detect([d[0] for d in db.execute(f"FROM {rows} LIMIT 0", values).description], config)
    stored = ", ".join(c.stored for c in layout.columns)
    ids = [c.stored for c in layout.meaning("id")] or [f"md5(row({stored})::VARCHAR) || '-' || rec"]
    db.execute(
        f"""CREATE OR REPLACE TABLE records AS SELECT rec, {ids[0]}::VARCHAR AS record_id, {stored}
        FROM (SELECT row_number() OVER () - 1 AS rec, * FROM {rows} AS t({stored}))""",
        values,
    )
    layout.store(db)
    return layout
