"""Telling by its content whether a snapshot's export is still the same."""

import os
import time
from contextlib import suppress
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import source_files
from grouplink_pipeline.project.files import digest, file_digest
from grouplink_pipeline.project.snapshot import Snapshot

_CLOCK_GRAIN = 2.0  # seconds; a file changed more recently could change again unnoticed


def export_digest(snapshot: Snapshot, source: Path) -> str | None:
    """The export's hash, read again only if its files were touched.

    An export that is gone keeps its last hash, so the assets after `records` can still rerun.
    """
    known = snapshot.read("export")
    try:
        files = _stats(source)
        mark = _mark(files)
        if known.get("mark") == mark:
            return str(known["digest"])
        settled = all(time.time() - stat.st_ctime > _CLOCK_GRAIN for stat in files.values())
        base = os.path.commonpath(list(files))
        found = digest([(os.path.relpath(p, base), p.suffix, file_digest(p)) for p in files])
    except (GrouplinkError, FileNotFoundError):
        return known.get("digest")
    entry = {"mark": mark if settled else None, "digest": found}
    entry["first"] = known.get("first") or known.get("digest") or found
    if entry != known:
        with suppress(OSError):  # only time is lost without it
            snapshot.write("export", entry)
    return found


def export_mark(source: Path) -> str | None:
    """What any write to the export changes. It is cheap, but so does a mere touch."""
    try:
        return _mark(_stats(source))
    except (GrouplinkError, FileNotFoundError):
        return None


def changed_while_read(source: Path) -> GrouplinkError:
    return GrouplinkError(
        f"{source} changed during the run, so nothing was published. "
        "Run again once it has finished arriving."
    )


def _stats(source: Path) -> dict[Path, os.stat_result]:
    return {path: path.stat() for path in source_files(source)}


def _mark(files: dict[Path, os.stat_result]) -> str:
    return digest([(str(p), s.st_size, s.st_mtime_ns, s.st_ctime_ns) for p, s in files.items()])
