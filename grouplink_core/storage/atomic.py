"""Replacing a file so that a kill or a full disk never leaves half of one."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft to write, which takes the place of `path` once it is whole.

    The draft is hidden and has the same ending. Drafts that killed processes left are removed.
    """
    path = path.resolve()  # a link stays a link
    draft = _draft(path)
    try:
        yield draft
        flush(draft)
        with suppress(FileNotFoundError):
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def replacing_folder(path: Path) -> Iterator[Path]:
    """The same for a folder of files. It is never half old and half new."""
    path = path.resolve()
    draft, old = _draft(path), _draft(path)
    draft.mkdir()
    try:
        yield draft
        for file in draft.iterdir():
            flush(file)
        if path.exists():
            path.rename(old)
        draft.rename(path)
    finally:
        if old.exists() and not path.exists():  # stopped between the two renamings
            old.rename(path)
        for left in (draft, old):
            shutil.rmtree(left, ignore_errors=True)


def _draft(path: Path) -> Path:
    # A hash of the name, as the name itself may be as long as names can be.
    prefix = f".draft-{hashlib.sha256(os.fsencode(path.name)).hexdigest()[:8]}"
    for left in path.parent.glob(f"{prefix}-[0-9]*-*"):
        with suppress(OSError, ValueError):
            if not is_alive(int(left.name.split("-")[2])):
                shutil.rmtree(left) if left.is_dir() else left.unlink()
    return path.with_name(f"{prefix}-{os.getpid()}-{uuid.uuid4().hex[:6]}{path.suffix}")


def flush(path: Path) -> None:
    """Wait until a file is on the disk: some file systems report a full one only now."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def is_alive(process: int) -> bool:
    if os.name != "posix":  # where signal 0 would be a Ctrl-C
        return True
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    return True
