"""What the UI shows of an asset.

Users' text goes only into text and table metadata, which the UI never reads as Markdown.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote

import dagster as dg

from grouplink_core.layout import Layout
from grouplink_core.sql.database import column_types, connect, literal_path, scalar
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.folder import REPORTS_PATH
from grouplink_pipeline.project.graph import STAGES
from grouplink_pipeline.project.results import EVALUATION
from grouplink_pipeline.project.session import SnapshotSession
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.steps.step import Rows, Step

_WIDEST_CELL = 300
_MOST_COLUMNS = 20

Metadata = dict[str, Any]


def metadata(pipeline: Pipeline, asset: str, step: Step, seconds: float) -> Metadata:
    standard = _standard(pipeline, asset, step.session)
    tables = {title: _table(rows) for title, rows in step.tables.items()}
    return {**standard, **step.figures, "seconds": round(seconds, 2), **tables}


def published_table(snapshot: Snapshot, name: str) -> Metadata:
    path = _published(snapshot, f"{name}.parquet")
    with connect() as db:
        found = db.execute("FROM read_parquet($1) LIMIT 0", [literal_path(path)]).description
        rows = scalar(db, "SELECT count(*) FROM read_parquet($1)", literal_path(path))
    return _shape(path, rows, [(column, kind) for column, kind, *_ in found])


def _standard(pipeline: Pipeline, asset: str, session: SnapshotSession) -> Metadata:
    """Dagster's own keys for a table's rows, columns and place."""
    snapshot = session.snapshot
    if asset in ("groups", "group_changes"):
        return published_table(snapshot, asset)
    if asset == "evaluation":
        return {"dagster/uri": str(_published(snapshot, EVALUATION))}
    if asset == "report":
        page = _published(snapshot, "report.html")
        served = f"{REPORTS_PATH}/{quote(snapshot.name, safe='')}/report.html"
        url = served if pipeline.serves_reports else page.as_uri()
        return {"open the report": dg.MetadataValue.url(url), "dagster/uri": str(page)}
    written = [table.name for table in STAGES[asset].writes] if asset in STAGES else [asset]
    table = asset if asset in written else written[0]
    types = column_types(session.db, table)
    if asset == "records":
        types = {c.name: types[c.stored] for c in Layout.load(session.db).columns}
    rows = scalar(session.db, f"SELECT count(*) FROM {table}")
    return _shape(snapshot.database, rows, types.items()) | {"dagster/table_name": table}


def _published(snapshot: Snapshot, file: str) -> Path:
    return snapshot.project.publications / snapshot.name / file


def _shape(path: Path, rows: int, columns: Iterable[tuple[str, object]]) -> Metadata:
    schema = dg.TableSchema(columns=[dg.TableColumn(name, str(kind)) for name, kind in columns])
    return {
        "dagster/row_count": rows,
        "dagster/partition_row_count": rows,
        "dagster/column_schema": schema,
        "dagster/uri": str(path),
    }


def _table(shown: Rows) -> dg.TableMetadataValue:
    headers, rows = shown[0][:_MOST_COLUMNS], shown[1]
    return dg.TableMetadataValue(
        records=[dg.TableRecord(dict(zip(headers, map(_cell, r), strict=False))) for r in rows],
        schema=dg.TableSchema(columns=[dg.TableColumn(header) for header in headers]),
    )


def _cell(value: object) -> str:
    # As text, because a browser would round our 64-bit hashes.
    return "" if value is None else str(value)[:_WIDEST_CELL]
