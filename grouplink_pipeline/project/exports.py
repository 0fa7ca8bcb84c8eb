"""Telling by its content whether a snapshot's export is still the same."""

import os
import time
from contextlib import suppress
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.sources.changes import outside_marks, table_marks
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.storage.urls import Source, parts_of
from grouplink_pipeline.project.arrival import arriving
from grouplink_pipeline.project.files import digest, file_digest
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.snapshot import Snapshot

_CLOCK_GRAIN = 2.0  # seconds; a file changed more recently could change again unnoticed


def export_digest(snapshot: Snapshot, inputs: Inputs) -> str | None:
    """The export's hash, read again only if its files were touched.

    One that is gone or out of reach keeps its last hash, so the assets after `records` can rerun.
    """
    known = snapshot.read("export")
    is_handed_over = snapshot.project.pipeline() and not snapshot.read("options").get("source")
    is_spared = inputs.is_past or (inputs.at_a_glance and _takes_a_query(inputs))
    if is_handed_over or (known and is_spared):
        return known.get("digest")
    try:
        files = _stats(inputs.source)
        settings = inputs.config.input
        outside = outside_marks(inputs.source, settings)
        mark = digest(_mark(files), settings.table, outside)
        if known.get("mark") == mark and "trouble" not in known:
            return str(known["digest"])
        settled = all(time.time() - stat.st_ctime > _CLOCK_GRAIN for stat in files.values())
        base = os.path.commonpath(list(files)) if files else ""
        contents = [
            (os.path.relpath(p, base), p.suffix, table_marks(p, settings) or file_digest(p))
            for p in files
        ]
        found = digest(contents, *outside)
        entry = {"mark": mark if settled else None, "digest": found}
        entry["first"] = known.get("first") or known.get("digest") or found
    except (GrouplinkError, FileNotFoundError) as error:
        entry = known | {"trouble": str(error)}
    if entry != known:
        with suppress(OSError):  # only time is lost without it
            snapshot.write("export", entry)
    return entry.get("digest")


def export_trouble(snapshot: Snapshot) -> str | None:
    """Why the export could not be hashed when that was last tried."""
    return snapshot.read("export").get("trouble")


def require_same_table(snapshot: Snapshot, inputs: Inputs) -> None:
    """Refuse to fill an earlier snapshot with what its table holds today."""
    if digest([], *outside_marks(inputs.source, inputs.config.input)) != export_digest(
        snapshot, inputs
    ):
        raise GrouplinkError(
            f"The table in {inputs.source} has changed since the snapshot {snapshot.name!r} was "
            "taken, whose result is left as it is. `grouplink run` would take it again."
        )


def export_mark(source: Source) -> str | None:
    """What any write to the export changes. It is cheap, but so does a mere touch."""
    try:
        return _mark(_stats(source))
    except (GrouplinkError, FileNotFoundError):
        return None


def vouch(snapshot: Snapshot, source: Source) -> None:
    """Note that the export is whole as it is now, so that nothing need wait for it."""
    snapshot.write("whole", {"mark": export_mark(source)})


def still_arriving(snapshot: Snapshot, source: Source) -> str | None:
    if export_mark(source) == snapshot.read("whole").get("mark"):
        return None
    return arriving(source)


def changed_while_read(source: Source) -> GrouplinkError:
    return GrouplinkError(
        f"{source} changed during the run, so nothing was published. "
        "Run again once it has finished arriving."
    )


def _takes_a_query(inputs: Inputs) -> bool:
    is_local = all(isinstance(part, Path) for part in parts_of(inputs.source))
    return not is_local or inputs.config.input.table is not None


def _stats(source: Source) -> dict[Path, os.stat_result]:
    return {path: path.stat() for path in source_files(source)}


def _mark(files: dict[Path, os.stat_result]) -> str:
    return digest([(str(p), s.st_size, s.st_mtime_ns, s.st_ctime_ns) for p, s in files.items()])
