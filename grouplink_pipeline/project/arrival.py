"""Whether an export has finished arriving."""

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.urls import Source, parts_of

SETTLE_SECONDS = 10.0
"""How long an export must lie unchanged: longer than the pauses of an ordinary copy."""
UNSURE_SECONDS = 300.0
"""The same where the system will not say if it is open: longer than a stall that recovers."""
PATIENCE_SECONDS = 1800.0
"""How long a run waits for its export before it gives up its place in the queue."""


def arriving(export: Source) -> str | None:
    """Why a file, or one in a folder, cannot be taken for whole yet."""
    for path in _paths(export):
        with suppress(FileNotFoundError):
            # A copy may carry the original's modification time, but it cannot set the change time.
            age = time.time() - path.stat().st_ctime
            if age < SETTLE_SECONDS:
                return "it changed a moment ago"
            is_open = _is_open_for_writing(path)
            if is_open:
                return "a program has it open for writing"
            if is_open is None and age < UNSURE_SECONDS:
                return (
                    "the system does not say whether a program has it open, so it must lie "
                    f"unchanged for {UNSURE_SECONDS:.0f} s"
                )
    return None


def being_written(export: Source) -> str | None:
    """Like `arriving`, but only for what is certain: for someone who names the file and waits."""
    is_open = any(_is_open_for_writing(path) for path in _paths(export))
    return "a program has it open for writing" if is_open else None


def wait_for(
    export: Source, hindrance: Callable[[Source], str | None], notify: Callable[[str], None]
) -> None:
    deadline, said = time.monotonic() + PATIENCE_SECONDS, None
    while reason := hindrance(export):
        if time.monotonic() > deadline:
            raise GrouplinkError(
                f"{export} has not finished arriving: {reason}. Run again once it has."
            )
        if reason != said:
            notify(f"Waiting for {_paths(export)[0].name} to finish arriving: {(said := reason)}.")
        time.sleep(0.5)


def _paths(export: Source) -> list[Path]:
    local = [part for part in parts_of(export) if isinstance(part, Path)]
    return [path for part in local for path in (part, *part.rglob("*"))]


def _is_open_for_writing(path: Path) -> bool | None:
    """Linux refuses a read lease while a writer has the file. None if that tells nothing.

    It also refuses a lease on another account's file, and on some file systems every lease.
    """
    if not path.is_file():
        return False
    try:
        _lease(path)
    except BlockingIOError:
        return True if _grants_leases(path.resolve().parent) else None
    except OSError:
        return None
    return False


def _lease(path: Path) -> None:
    if sys.platform != "linux":
        raise OSError("Only Linux has leases.")
    import fcntl

    with path.open("rb") as file:
        # Should a writer come while we hold the lease, the default signal would kill us.
        fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
        fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)


def _grants_leases(folder: Path) -> bool:
    """Try one on a nameless file that nobody writes: NFS answers "busy" for those too."""
    try:
        with os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o600), "wb") as writer:
            reader = Path(f"/proc/self/fd/{writer.fileno()}").open("rb")  # noqa: SIM115
        with reader:
            _lease(Path(f"/proc/self/fd/{reader.fileno()}"))
    except OSError:
        return False
    return True
