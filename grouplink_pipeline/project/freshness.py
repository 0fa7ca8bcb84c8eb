"""Which assets of a snapshot are outdated, judged by content.

An asset's fingerprint is a hash of what it reads from outside and of the fingerprints of its
upstream assets. It is forgotten before the asset writes and recorded afterwards, so a step that
was killed is simply outdated.
"""

import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import duckdb

from grouplink_core.config import READER_SETTINGS
from grouplink_core.engine import METHOD_VERSION
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import Fix, source_files
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.files import digest, file_digest
from grouplink_pipeline.project.graph import ASSETS, STAGES, UPSTREAM, WITHOUT_TABLES, ancestors
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.snapshot import Snapshot

_CLOCK_GRAIN = 2.0  # seconds; a file changed more recently could change again unnoticed


class Fingerprint(NamedTuple):
    content: str
    """Handed on, so that a change outdates everything downstream."""
    detail: str
    """Outdates only the asset itself: the rows that fixes stand in, or the previous snapshot."""


class Freshness:
    """What a snapshot's assets were made from, beside what they would be made from now."""

    def __init__(self, snapshot: Snapshot, inputs: Inputs) -> None:
        self.snapshot = snapshot
        self.wanted = _fingerprints(snapshot, inputs)
        self.done = {name: Fingerprint(*parts) for name, parts in snapshot.read("done").items()}
        published = publishing.manifest(publishing.current(snapshot)).get("groups")
        if "groups" in self.done and published != self.done["groups"].content:
            self._drop(_with_downstream("groups"))

    def outdated(self, *, need_tables: bool = False) -> list[str]:
        """The assets to run, in data order."""
        names = [name for name in ASSETS if self.done.get(name) != self.wanted[name]]
        if (need_tables or set(names) - WITHOUT_TABLES) and not self.snapshot.database.exists():
            return list(ASSETS)
        return names

    def require_upstream(self, asset: str) -> None:
        """Refuse to build on anything missing or outdated, so old and new are never mixed."""
        lacks_tables = asset not in WITHOUT_TABLES and not self.snapshot.database.exists()
        for name in ancestors(asset):
            if lacks_tables or name not in self.done:
                problem = "is missing or unfinished"
            elif self.done[name].content != self.wanted[name].content:
                problem = "is outdated, as its input, fixes, settings or method have changed"
            else:
                continue
            raise GrouplinkError(
                f"`{asset}` cannot run for the snapshot {self.snapshot.name!r}: `{name}` "
                f"{problem}. Materialise `{name}` first, with the assets that follow it."
            )

    def forget(self, names: Sequence[str]) -> None:
        self._drop(names)
        self._save()

    def begin(self, asset: str) -> None:
        # Working tables made again are the same, but publishing replaces the files that follow.
        self.forget(_with_downstream(asset) if asset in ("groups", "group_changes") else [asset])

    def finish(self, asset: str) -> None:
        self.done[asset] = self.wanted[asset]
        if asset in WITHOUT_TABLES:  # another run may have published since this one was planned
            compared_with = publishing.manifest(publishing.current(self.snapshot))["compared_with"]
            self.done[asset] = self.wanted[asset]._replace(detail=compared_with)
        self._save()

    def _drop(self, names: Sequence[str]) -> None:
        self.done = {name: value for name, value in self.done.items() if name not in names}

    def _save(self) -> None:
        self.snapshot.write("done", self.done)


def _with_downstream(asset: str) -> list[str]:
    return [name for name in ASSETS if name == asset or asset in ancestors(name)]


def _fingerprints(snapshot: Snapshot, inputs: Inputs) -> dict[str, Fingerprint]:
    settings = inputs.config.model_dump(mode="json")
    links = [fix for fix in inputs.fixes if fix.is_link]
    values = [fix for fix in inputs.fixes if not fix.is_link]
    _, predecessor = publishing.predecessor(snapshot)
    contents: dict[str, object] = {
        "records": [
            _export_digest(snapshot, inputs.source),
            *(settings[key] for key in READER_SETTINGS),
        ],
        "value_fixes": [_meaning(fix) for fix in values],
        "link_fixes": [_meaning(fix) for fix in links],
        **{name: [settings[key] for key in stage.settings] for name, stage in STAGES.items()},
        "evaluation": inputs.truth and file_digest(inputs.truth),
    }
    # Stages join on hashes that earlier ones stored, and DuckDB may change its hash function.
    contents["cleaned_values"] = [contents["cleaned_values"], duckdb.__version__]
    details = {
        "value_fixes": digest([fix.place for fix in values]),
        "link_fixes": digest([fix.place for fix in links]),
        **dict.fromkeys(WITHOUT_TABLES, predecessor),
    }
    found: dict[str, Fingerprint] = {}
    for name, upstream in UPSTREAM.items():
        content = digest(METHOD_VERSION, contents.get(name), [found[n].content for n in upstream])
        found[name] = Fingerprint(content, details.get(name, ""))
    return found


def _meaning(fix: Fix) -> list[str | None]:
    return [fix.action, fix.record_id, fix.other_id, fix.column, fix.value]


def _export_digest(snapshot: Snapshot, source: Path) -> str | None:
    """The export's hash, read again only if its files were touched.

    An export that is gone keeps its last hash, so the assets after `records` can still rerun.
    """
    known = snapshot.read("export")
    try:
        files = {path: path.stat() for path in source_files(source)}
    except GrouplinkError:
        return known.get("digest")
    mark = digest([(str(p), s.st_size, s.st_mtime_ns, s.st_ctime_ns) for p, s in files.items()])
    if known.get("mark") == mark:
        return str(known["digest"])
    settled = all(time.time() - stat.st_ctime > _CLOCK_GRAIN for stat in files.values())
    base = os.path.commonpath(list(files))
    found = digest([(os.path.relpath(p, base), p.suffix, file_digest(p)) for p in files])
    with suppress(OSError):  # only time is lost without it
        snapshot.write("export", {"mark": mark if settled else None, "digest": found})
    return found
