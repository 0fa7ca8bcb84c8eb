"""Temporary folders that a killed process does not leave behind for good."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from filelock import FileLock

_PREFIX = "grouplink-"


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """An empty folder. A lock beside it, which dies with the process, shows that it is in use."""
    _remove_abandoned(Path(tempfile.gettempdir()))
    with (
        tempfile.TemporaryDirectory(prefix=_PREFIX) as outer,
        FileLock(Path(outer, "lock"), thread_local=False),
    ):
        (folder := Path(outer, "in-use")).mkdir()
        yield folder


@cache
def _remove_abandoned(parent: Path) -> None:
    for outer in parent.glob(f"{_PREFIX}*"):
        with suppress(OSError):  # it is locked, or another account's
            if not outer.is_symlink() and (outer / "in-use").is_dir():
                FileLock(outer / "lock").acquire(blocking=False).lock.release()
                shutil.rmtree(outer)
