"""Removing a snapshot, so that the export which stays in the inbox does not bring it back."""

import shutil
from collections.abc import Callable

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.exports import export_digest
from grouplink_pipeline.project.inbox import exports
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.latest import point_latest
from grouplink_pipeline.project.order import in_order
from grouplink_pipeline.project.results import registry
from grouplink_pipeline.project.snapshot import REMOVED, Snapshot

_KEPT = ("lock", "export.json", f"{REMOVED}.json")


def require_known(snapshot: Snapshot) -> None:
    project = snapshot.project
    names = in_order({*project.snapshot_names(), *exports(project)})
    if snapshot.name not in names and not snapshot.folder.exists():
        known = f"Its newest are: {', '.join(names[-10:])}." if names else "It has none."
        raise GrouplinkError(f"{project.root} has no snapshot {snapshot.name!r}. {known}")


def remove(snapshot: Snapshot, notify: Callable[[str], None]) -> None:
    """Delete a snapshot's results and tables. Doing it again finishes a removal that was cut off.

    The other snapshots hold their own ids, so they keep them.
    """
    project = snapshot.project
    with snapshot.locked(notify), registry(project).locked():
        snapshot.write(REMOVED, {"export": _inbox_digest(snapshot)})
        point_latest(project, without=snapshot.name)
        publishing.point(project, snapshot.name, None)
        for path in snapshot.folder.iterdir():
            if path.is_dir():
                shutil.rmtree(path)
            elif path.name not in _KEPT:
                path.unlink()


def is_removed(snapshot: Snapshot) -> bool:
    """Whether it was removed, and no other export has been put in the inbox under its name."""
    removal = snapshot.read(REMOVED)
    return bool(removal) and _inbox_digest(snapshot) in (None, removal["export"])


def _inbox_digest(snapshot: Snapshot) -> str | None:
    paths = exports(snapshot.project).get(snapshot.name)
    return export_digest(snapshot, Inputs(paths[0], Config(), [], None, ())) if paths else None
