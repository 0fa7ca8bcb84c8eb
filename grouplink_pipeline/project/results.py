"""The files of a result, and giving them their ids and their place among the snapshots."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.evaluation import Evaluation, evaluate
from grouplink_core.identity import (
    Check,
    Registry,
    identify_sites,
    list_chains,
    sharp_changes,
    write_changes,
)
from grouplink_core.review import publish_review_tables
from grouplink_core.sql.database import connect, literal_path, scalar
from grouplink_core.storage.atomic import replacing
from grouplink_core.writing import CHAINS, DETAILS, write_output
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.folder import Project
from grouplink_pipeline.project.snapshot import Snapshot

EVALUATION = "evaluation.json"
RERUN_CHANGES = "rerun_changes.parquet"
LARGEST_GROUPS = """
    SELECT group_sites AS sites, group_size AS records, group_name AS name, group_id FROM groups
    WHERE group_id NOT NULL GROUP BY ALL ORDER BY sites DESC, records DESC, name, group_id LIMIT 10
"""
_MOVED = """
    SELECT count(*) FROM read_parquet($1) AS now JOIN read_parquet($2) AS before USING (record_id)
    WHERE now.group_id IS DISTINCT FROM before.group_id
"""
_CHANGES = """
    SELECT change, group_name AS name, old_size AS "rows before", group_size AS "rows now",
        old_group_id AS "id before", group_id AS "id now"
    FROM read_parquet($1) LIMIT $2
"""


def registry(project: Project) -> Registry:
    """The project's ids. Its lock also guards every change to what is published."""
    return Registry(project.state / "publishing.lock")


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


def write_evaluation(db: DuckDBPyConnection, folder: Path) -> Evaluation:
    found = evaluate(db)
    write_text(folder / EVALUATION, found.model_dump_json())
    return found


def compare_with_own(db: DuckDBPyConnection, snapshot: Snapshot, folder: Path) -> None:
    """Write a version's `rerun_changes`, and note the counts. A first result has none."""
    own = publishing.accepted(snapshot) or publishing.current(snapshot) or folder
    groups, previous = folder / "groups.parquet", own / "groups.parquet"
    changes = write_changes(db, groups, previous, folder / RERUN_CHANGES)
    moved = scalar(db, _MOVED, literal_path(groups), literal_path(previous))
    if own != folder:
        publishing.note(folder, rerun=changes | {"moved records": moved})


def list_changes(path: Path, most: int) -> tuple[list[str], list[tuple[object, ...]]]:
    """The headers and the first rows of a file of changes, which has the largest first."""
    with connect() as db:
        found = db.execute(_CHANGES, [literal_path(path), most])
        return [column[0] for column in found.description], found.fetchall()


def compare_with_previous(db: DuckDBPyConnection, snapshot: Snapshot, folder: Path) -> None:
    """Write a version's `group_changes`, and note the counts and any sharp change."""
    before, mark = publishing.predecessor(snapshot)
    groups, previous = folder / "groups.parquet", before and before / "groups.parquet"
    publishing.withdraw_report(folder)
    with replacing(folder / "group_changes.parquet") as draft:
        changes = write_changes(db, groups, previous, draft)
    sharp = sharp_changes(db, groups, previous)
    publishing.note(folder, compared_with=mark, changes=changes, sharp_changes=sharp)
