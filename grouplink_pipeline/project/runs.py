"""Telling a project's live runs from those that were killed.

Each run holds a lock on a file named after it, and a file that nobody holds is a run that died.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from grouplink_pipeline.project.folder import Project

CLOSING_SECONDS = 60.0
"""How long a run that has done its work gets to record its end, which a full disk prevents."""
_ENDED, _IDLE = ".ended", ".idle"


@contextmanager
def alive(project: Project, run_id: str, *, idle: bool = False) -> Iterator[None]:
    """Show a run as live while its process is in this block. An `idle` one only starts others."""
    path = _marks(project) / (run_id + _IDLE * idle)
    lock = FileLock(path, thread_local=False)
    with project.lock("history"):
        lock.acquire()
    try:
        yield
    finally:
        with project.lock("history"):
            lock.release()
            if path.exists():
                path.touch()
                path.rename(path.with_suffix(_ENDED))


def running(project: Project) -> int:
    """How many runs are going on."""
    return sum(not path.suffix for path in _marks(project).iterdir())


def clear_dead_runs(
    project: Project, is_open: Callable[[str], bool], fail: Callable[[str], None]
) -> None:
    """Forget the runs that are over, and `fail` those whose end the history lacks."""
    with project.lock("history"):
        for path in list(_marks(project).iterdir()):
            ended = path.stat().st_mtime
            try:
                with FileLock(path, blocking=False):
                    if is_open(path.stem):
                        if path.suffix == _ENDED and time.time() - ended < CLOSING_SECONDS:
                            continue
                        fail(path.stem)
            except Timeout:
                continue
            path.unlink(missing_ok=True)


def _marks(project: Project) -> Path:
    folder = project.state / "running"
    folder.mkdir(exist_ok=True)
    return folder
