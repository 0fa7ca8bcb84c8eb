"""The exports in a project's inbox, and whether each has finished arriving."""

import signal
import sys
import time
from collections import defaultdict
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import INPUT_SUFFIXES
from grouplink_pipeline.project.folder import Project

SETTLE_SECONDS = 10.0
"""How long an export must lie unchanged: longer than the pauses of an ordinary copy."""


def stem(path: Path) -> str:
    """A file's name without the ending of its format, be that `.csv` or `.csv.gz`."""
    name = path.name
    if name.lower().endswith(".gz"):
        name = name[:-3]
    return name if path.is_dir() else Path(name).stem


def exports(project: Project) -> dict[str, list[Path]]:
    """The inbox's exports by snapshot. Hidden files, drafts and `*.part` are none."""
    found = defaultdict(list)
    for path in sorted(project.inbox.glob("*")):
        is_export = path.is_dir() or path.name.lower().endswith(tuple(INPUT_SUFFIXES))
        if is_export and not path.name.startswith((".", "~$")):
            found[stem(path)].append(path)
    return dict(found)


def find_export(project: Project, snapshot: str) -> Path:
    """A snapshot's export in the inbox; if it has been removed, a path that does not exist."""
    first, *others = exports(project).get(snapshot, [project.inbox / snapshot])
    if others:
        raise GrouplinkError(
            f"{first} and {others[0].name} are both the snapshot {snapshot!r}. "
            "Rename or remove one of them."
        )
    return first


def is_arriving(export: Path, settle: float = SETTLE_SECONDS) -> bool:
    """Whether a file, or any in a folder, changed a moment ago or is open for writing."""
    try:
        # A copy may carry the original's modification time, but it cannot set the change time.
        return any(
            time.time() - path.stat().st_ctime < settle or _is_being_written(path)
            for path in (export, *export.rglob("*"))
        )
    except FileNotFoundError:
        return False


def _is_being_written(path: Path) -> bool:
    """Catches a copy that has stalled: Linux refuses a read lease while a writer has the file."""
    if sys.platform != "linux" or not path.is_file():
        return False
    import fcntl  # which Windows lacks

    try:
        with path.open("rb") as file:
            # Should a writer come while we hold the lease, the default signal would kill us.
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False
