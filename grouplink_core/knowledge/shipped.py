"""The tables that Grouplink ships, as views. `python -m training.knowledge` makes them."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import literal, literal_path

FOLDER = Path(__file__).with_name("tables")
TABLES = ("phrases", "brands", "brand_names", "brand_domains", "map")


def create_shipped_views(db: DuckDBPyConnection) -> None:
    """Make `shipped_phrases` and so on. Each machine of a cluster reads its own files."""
    for name in TABLES:
        file = literal(literal_path(FOLDER / f"{name}.parquet"))
        db.execute(f"CREATE OR REPLACE TEMP VIEW shipped_{name} AS FROM read_parquet({file})")
