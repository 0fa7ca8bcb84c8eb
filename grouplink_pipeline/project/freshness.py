"""Which assets of a snapshot are outdated, judged by content.

An asset's fingerprint is a hash of what it reads from outside and of the fingerprints of its
upstream assets. It is forgotten before the asset writes and recorded afterwards, so a step that
was killed is simply outdated.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.files import digest
from grouplink_pipeline.project.graph import ASSETS, UPSTREAM, WITHOUT_TABLES, ancestors
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.observed import EXPORT, code_version, read_by, versions
from grouplink_pipeline.project.snapshot import Snapshot

METHOD = "method"
_FIXES = ("value_fixes", "link_fixes")


class Fingerprint(NamedTuple):
    content: str
    """Handed on, so that a change outdates everything downstream."""
    detail: str
    """Not handed on: the previous snapshot, or the rows that the fixes stand in."""


class Freshness:
    """What a snapshot's assets were made from, beside what they would be made from now."""

    def __init__(self, snapshot: Snapshot, inputs: Inputs) -> None:
        self.snapshot = snapshot
        self.observe(inputs)
        self.done = {name: Fingerprint(*parts) for name, parts in snapshot.read("done").items()}
        published = publishing.manifest(publishing.current(snapshot)).get("groups")
        if "groups" in self.done and published != self.done["groups"].content:
            self._drop(_with_downstream("groups"))

    def observe(self, inputs: Inputs) -> None:
        self.versions = versions(self.snapshot, inputs)
        self.wanted = _fingerprints(self.snapshot, inputs, self.versions)

    def outdated(self, *, need_tables: bool = False) -> list[str]:
        """The assets to run, in data order."""
        moved = self.moved_fixes()
        names = [n for n in ASSETS if self.done.get(n) != self.wanted[n] and n not in moved]
        if (need_tables or set(names) - WITHOUT_TABLES) and not self.snapshot.database.exists():
            return list(ASSETS)
        return names

    def moved_fixes(self) -> list[str]:
        """The assets whose fixes only stand in other rows now. That outdates nothing."""
        return [
            name
            for name in _FIXES
            if (done := self.done.get(name))
            and done != self.wanted[name]
            and done.content == self.wanted[name].content
        ]

    def made_from(self, asset: str) -> dict[str, str]:
        """The versions of all that goes into an asset, to tell later what has changed."""
        assets = [*ancestors(asset), asset]
        found = {key: self.versions[key] for name in assets for key in read_by(name)}
        return found | {METHOD: digest([code_version(name) for name in ASSETS])}

    def changed(self) -> list[str]:
        """What is not as it was when the published result was made."""
        then = publishing.manifest(publishing.current(self.snapshot)).get("made_from")
        if then is None:  # the first release noted only the export's hash
            export = self.snapshot.read("export")
            is_replaced = export.get("first", export.get("digest")) != export.get("digest")
            return [EXPORT, METHOD] if is_replaced else [METHOD]
        now = self.made_from(ASSETS[-1])
        return [key for key in now if then.get(key, now[key]) != now[key]]

    def lacking(self, asset: str) -> list[str]:
        """What must be made before an asset, so that old and new are never mixed."""
        upstream = ancestors(asset)
        stale = [
            name
            for name in upstream
            if name not in self.done or self.done[name].content != self.wanted[name].content
        ]
        needs_tables = {asset, *stale} - WITHOUT_TABLES
        return upstream if needs_tables and not self.snapshot.database.exists() else stale

    def require_upstream(self, asset: str) -> None:
        for name in self.lacking(asset):
            raise GrouplinkError(
                f"`{name}` is missing or outdated for the snapshot {self.snapshot.name!r}. "
                f"Materialise `{name}` first, with the assets that follow it."
            )

    def fail(self, asset: str, error: GrouplinkError) -> None:
        with suppress(OSError):  # it may have failed for a full disk
            self.snapshot.write("failure", {asset: [self.wanted[asset].content, str(error)]})

    def failure(self) -> str | None:
        """What the last run failed on, while the same would go into that asset again."""
        for asset, (content, message) in self.snapshot.read("failure").items():
            if asset in self.outdated() and content == self.wanted[asset].content:
                return f"Its last run failed in `{asset}`: {message}"
        return None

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


def _fingerprints(
    snapshot: Snapshot, inputs: Inputs, observed: dict[str, str]
) -> dict[str, Fingerprint]:
    details = {
        "value_fixes": digest([repr(fix) for fix in inputs.fixes if not fix.is_link]),
        "link_fixes": digest([repr(fix) for fix in inputs.fixes if fix.is_link]),
        **dict.fromkeys(WITHOUT_TABLES, publishing.predecessor(snapshot)[1]),
    }
    found: dict[str, Fingerprint] = {}
    for name, upstream in UPSTREAM.items():
        own = [observed[key] for key in read_by(name)]
        content = digest(code_version(name), own, [found[n].content for n in upstream])
        found[name] = Fingerprint(content, details.get(name, ""))
    return found
