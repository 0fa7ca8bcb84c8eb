"""The files of a result, and giving them their ids and their place among the snapshots."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import (
    Check,
    Registry,
    identify_sites,
    list_chains,
    sharp_changes,
    write_changes,
)
from grouplink_core.review import publish_review_tables
from grouplink_core.storage.atomic import replacing
from grouplink_core.writing import CHAINS, DETAILS, write_output
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.folder import Project
from grouplink_pipeline.project.snapshot import Snapshot

EVALUATION = "evaluation.json"
LARGEST_GROUPS = """
    SELECT group_sites AS sites, group_size AS records, group_name AS name, group_id FROM groups
    WHERE group_id NOT NULL GROUP BY ALL ORDER BY sites DESC, records DESC, name, group_id LIMIT 10
"""


def registry(project: Project) -> Registry:
    """The project's ids. Its lock also guards every change to what is published."""
    return Registry(project.publications, project.state / "publishing.lock")


def require_passed(checks: list[Check]) -> None:
    if failed := [f"{check.name}: {check.detail}" for check in checks if not check.passed]:
        raise GrouplinkError(
            "The groups failed their checks, so nothing was published. Materialise every asset "
            "again, and if that fails too, report it as a fault of Grouplink.\n" + "\n".join(failed)
        )


def write_tables(db: DuckDBPyConnection, folder: Path, config: Config) -> None:
    write_output(db, folder / "groups.parquet")
    identify_sites(db)
    write_output(db, folder / "details.parquet", DETAILS)
    list_chains(db)
    write_output(db, folder / "chains.parquet", CHAINS)
    db.execute(
        "COPY (FROM suspect_values ORDER BY ALL) TO $1 (FORMAT parquet)",
        [str(folder / "suspect_values.parquet")],
    )
    publish_review_tables(db, folder, config)


def compare_with_previous(db: DuckDBPyConnection, snapshot: Snapshot, folder: Path) -> None:
    """Write a version's `group_changes`, and note the counts and any sharp change."""
    before, mark = publishing.predecessor(snapshot)
    groups, previous = folder / "groups.parquet", before and before / "groups.parquet"
    publishing.withdraw_report(folder)
    with replacing(folder / "group_changes.parquet") as draft:
        changes = write_changes(db, groups, previous, draft)
    sharp = sharp_changes(db, groups, previous)
    publishing.note(folder, compared_with=mark, changes=changes, sharp_changes=sharp)
