"""What a publication keeps of the working tables, so that it can explain itself without them."""

from pathlib import Path

from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from grouplink_core.config import Config
from grouplink_core.layout import Layout
from grouplink_core.review.facts import Thresholds
from grouplink_core.sql.database import quote, run_script

FORMAT = 3
"""Raise this when a reader of the previous format would misread the tables."""
SUBFOLDER = "_review"
MANIFEST = "manifest.json"
TABLES = (
    "placements", "evidence", "discarded", "name_keys", "value_fixes", "link_fixes", "derived",
    "details", "copies", "tie_reasons", "fix_effects",
)  # fmt: skip


class Manifest(BaseModel):
    """How the run read its input, and the settings that explanations quote."""

    format: int
    layout: Layout
    method: str
    thresholds: Thresholds


def publish_review_tables(db: DuckDBPyConnection, folder: Path, config: Config) -> None:
    """Add the tables behind `explain` and the report to a folder that is being published."""
    target = folder / SUBFOLDER
    target.mkdir(parents=True, exist_ok=True)
    paths = {table: str(target / f"{table}.parquet") for table in TABLES}
    run_script(db, __package__, "publishing.sql", **paths)

    # The output leaves out the columns that the reader derived, and the name may be one of them.
    layout = Layout.load(db)
    derived = [quote(column.stored) for column in layout.columns if column.derived]
    query = f"SELECT {', '.join(['record_id', *derived])} FROM records WHERE {bool(derived)}"
    db.execute(f"COPY ({query}) TO $1 (FORMAT parquet)", [paths["derived"]])

    clustering = config.clustering
    thresholds = Thresholds(config.k, clustering.join_threshold, clustering.merge_threshold)
    manifest = Manifest(format=FORMAT, layout=layout, method=config.method, thresholds=thresholds)
    (target / MANIFEST).write_text(manifest.model_dump_json(), "utf-8")
