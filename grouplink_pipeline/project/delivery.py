"""Snapshots whose export is the value of a team's own asset, and no file in an inbox.

Only a run can load that value. So a snapshot notes when its source was last materialised, and
which of those it has read, and is outdated while the first is the later.
"""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from grouplink_core.layout import Layout
from grouplink_core.sql.database import scalar
from grouplink_pipeline.project.files import digest
from grouplink_pipeline.project.snapshot import Snapshot


@dataclass(frozen=True)
class Delivery:
    value: object
    """A table in memory, or a path."""
    made_at: float


def announce(snapshot: Snapshot, made_at: float) -> None:
    if snapshot.read("announced").get("made_at") != made_at:
        snapshot.write("announced", {"made_at": made_at})


def received(snapshot: Snapshot, delivery: Delivery) -> None:
    snapshot.write("received", {"made_at": delivery.made_at})


def awaited(snapshot: Snapshot) -> float | None:
    """When the source was materialised, if that is after what the snapshot has read."""
    made_at: float = snapshot.read("announced").get("made_at", 0.0)
    return made_at if made_at > snapshot.read("received").get("made_at", 0.0) else None


def records_digest(db: DuckDBPyConnection, layout: Layout) -> str:
    """A hash of the rows as they were read, in their order."""
    rows = scalar(db, "SELECT sum(md5_number_lower(records::VARCHAR))::VARCHAR FROM records")
    return digest(rows, layout.model_dump(mode="json"))
