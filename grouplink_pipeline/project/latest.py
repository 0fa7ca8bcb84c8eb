"""Which result is `latest`, and holding back one that has changed sharply.

A held result is published under its snapshot's name, where it can be reviewed. Its manifest says
why it is held, and names the accepted version that it replaced, if any. `published/latest` stands
for the accepted version of the newest snapshot. Callers hold the lock of the project's ids.
"""

import shlex
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity import sharp_changes
from grouplink_core.review import write_report
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.folder import LATEST, Project
from grouplink_pipeline.project.order import shape
from grouplink_pipeline.project.results import registry
from grouplink_pipeline.project.snapshot import Snapshot


def hold_if_sharp(db: DuckDBPyConnection, snapshot: Snapshot, folder: Path) -> None:
    """Hold a staged result that is unlike what readers have.

    A correction is unlike the bad result that it replaces, so it passes if it is like the
    snapshot before.
    """
    own, (before, mark) = publishing.accepted(snapshot), publishing.predecessor(snapshot)
    if snapshot.project.pipeline() and shape(mark.partition("/")[0]) != shape(snapshot.name):
        before = None  # a team's partitions may be regions, and no series
    found = [
        sharp_changes(db, folder / "groups.parquet", yardstick / "groups.parquet")
        for yardstick in filter(None, (own, before))
    ] or [held(snapshot)]
    if all(found):
        publishing.note(folder, held=found[0], instead=own and own.name)


def held(snapshot: Snapshot) -> list[str]:
    """The changes for which a snapshot's result is held."""
    return list(publishing.manifest(publishing.current(snapshot)).get("held", []))


def warning(snapshot: Snapshot, *flags: str) -> list[str]:
    """The same and the ways out, as sentences. `flags` end the commands in them."""
    arguments = shlex.join([snapshot.name, *flags])
    ways_out = [
        "If the export is faulty, replace it.",
        f"If it is right: grouplink accept {arguments} (or the job accept_snapshot).",
        f"If it is unwanted: grouplink remove {arguments} (or the job remove_snapshot).",
    ]
    return [*changes, *ways_out] if (changes := held(snapshot)) else []


def publish(snapshot: Snapshot, folder: Path) -> None:
    """Make a staged folder the snapshot's result, and `latest` too if it is the newest."""
    project = snapshot.project
    instead = publishing.manifest(folder).get("held") and publishing.accepted(snapshot)
    if instead and project.latest_name() == snapshot.name:
        # Or `latest` would follow the snapshot's link to the held result for a moment.
        publishing.point(project, LATEST, instead)
    publishing.publish(snapshot, folder)
    point_latest(project)


def accept(snapshot: Snapshot) -> None:
    """The caller holds the snapshot's lock, and not that of the ids."""
    folder = snapshot.project.published(snapshot.name)
    if held(snapshot):  # which its report says
        write_report(folder, folder / "report.html", snapshot=snapshot.name)
    with registry(snapshot.project).locked():
        publishing.note(folder, held=[], instead=None)
        point_latest(snapshot.project)


def point_latest(project: Project, *, without: str | None = None) -> None:
    for name in reversed(project.published_names()):
        snapshot = Snapshot(project, name)
        if name != without and (folder := publishing.accepted(snapshot)):
            is_current = folder == publishing.current(snapshot)
            publishing.point(project, LATEST, Path(name) if is_current else folder)
            return
    publishing.point(project, LATEST, None)
