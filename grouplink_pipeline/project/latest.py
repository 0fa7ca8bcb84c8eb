"""Which result is `latest`, and holding back one that has changed sharply.

A held result is published under its snapshot's name, where it can be reviewed. Its manifest says
why it is held, and names the accepted version that it replaced, if any. `published/latest` stands
for the accepted version of the greatest name. Callers hold the lock of the project's ids.
"""

import os
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity import sharp_changes
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.folder import LATEST, Project
from grouplink_pipeline.project.snapshot import Snapshot


def hold_if_sharp(db: DuckDBPyConnection, snapshot: Snapshot, folder: Path) -> None:
    """Hold a staged result that is unlike what readers have.

    A correction is unlike the bad result that it replaces, so it passes if it is like the
    snapshot before.
    """
    project = snapshot.project
    if snapshot.name < (project.latest_name() or ""):
        return
    own, before = publishing.accepted(snapshot), _newest_accepted(project, below=snapshot.name)
    yardsticks = filter(None, (own, publishing.accepted(before) if before else None))
    found = [sharp_changes(db, folder / "groups.parquet", y / "groups.parquet") for y in yardsticks]
    if found and all(found):
        publishing.note(folder, held=found[0], instead=own and own.name)


def held(snapshot: Snapshot) -> list[str]:
    """The changes that keep a snapshot's result from being `latest`."""
    changes: list[str] = publishing.manifest(publishing.current(snapshot)).get("held", [])
    return changes if changes and snapshot.name >= (snapshot.project.latest_name() or "") else []


def publish(snapshot: Snapshot, folder: Path) -> None:
    """Make a staged folder the snapshot's result, and `latest` too if it is the newest."""
    project = snapshot.project
    instead = publishing.manifest(folder).get("held") and publishing.accepted(snapshot)
    if instead and project.latest_name() == snapshot.name:
        # Or `latest` would follow the snapshot's link to the held result for a moment.
        publishing.point(project, LATEST, _relative(project, instead))
    publishing.publish(snapshot, folder)
    point_latest(project)


def accept(snapshot: Snapshot) -> None:
    publishing.note(snapshot.project.published(snapshot.name), held=[], instead=None)
    point_latest(snapshot.project)


def point_latest(project: Project, *, without: str | None = None) -> None:
    snapshot = _newest_accepted(project, without=without)
    folder = publishing.accepted(snapshot) if snapshot else None
    if snapshot is None or folder is None:
        publishing.point(project, LATEST, None)
    elif folder == publishing.current(snapshot):
        publishing.point(project, LATEST, Path(snapshot.name))
    else:
        publishing.point(project, LATEST, _relative(project, folder))


def _newest_accepted(
    project: Project, *, below: str | None = None, without: str | None = None
) -> Snapshot | None:
    for name in reversed(project.published_names()):
        snapshot = Snapshot(project, name)
        if name != without and (below is None or name < below) and publishing.accepted(snapshot):
            return snapshot
    return None


def _relative(project: Project, folder: Path) -> Path:
    return Path(os.path.relpath(folder, project.publications.resolve()))
