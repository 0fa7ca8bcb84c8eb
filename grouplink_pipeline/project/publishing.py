"""Publishing a result atomically.

`published/NAME` is a symbolic link to one finished version of a snapshot's result. Replacing a link
is atomic, so a reader sees the old result or the new one. Callers hold the snapshot's lock.
"""

import json
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from grouplink_core.storage.atomic import flush
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.folder import Project, name_problem
from grouplink_pipeline.project.order import in_order
from grouplink_pipeline.project.snapshot import Snapshot

_MANIFEST = "_manifest.json"
_NO_REPORT_YET = """<!doctype html>
<meta charset="utf-8">
<title>Grouplink</title>
<p>This result is new, and its report is not written yet. If no run is going on, materialise the
assets up to <code>report</code>, or wait for the schedule.</p>
"""


@contextmanager
def staging(snapshot: Snapshot) -> Iterator[Path]:
    """A folder for the next version. It is removed unless it gets published."""
    folder = _new_version(snapshot)
    folder.mkdir(parents=True)
    _adopt_copy(snapshot)
    earlier = current(snapshot)
    try:
        yield folder
    finally:
        # The version that was replaced stays for readers who are in the middle of it.
        if current(snapshot) == folder:
            _remove_versions(snapshot, but={folder, earlier, accepted(snapshot)})
        else:
            shutil.rmtree(folder, ignore_errors=True)


def publish(snapshot: Snapshot, folder: Path) -> None:
    """Make a staged folder the snapshot's result. The caller also holds the project's lock."""
    for path in folder.rglob("*"):
        if path.is_file():
            flush(path)
    point(snapshot.project, snapshot.name, folder)


def current(snapshot: Snapshot) -> Path | None:
    """The folder of the version that is published now."""
    link = snapshot.project.publications / snapshot.name
    return link.resolve() if link.exists() else None


def accepted(snapshot: Snapshot) -> Path | None:
    """The same, unless that version is held: then the one that stands in for it, if any."""
    folder = current(snapshot)
    notes = manifest(folder)
    if not notes.get("held"):
        return folder
    instead = notes["instead"] and _new_version(snapshot).with_name(notes["instead"])
    return instead if instead and instead.exists() else None


def history(snapshot: Snapshot) -> dict[str, Path | None]:
    """The accepted result of every snapshot, oldest first. This one has its place among them."""
    names = in_order({*snapshot.project.published_names(), snapshot.name})
    return {name: accepted(Snapshot(snapshot.project, name)) for name in names}


def predecessor(snapshot: Snapshot) -> tuple[Path | None, str]:
    """The last accepted result before this snapshot, and a mark that changes whenever it does."""
    project = snapshot.project
    names = in_order({snapshot.name, *(path.name for path in project.publications.glob("*"))})
    for name in reversed(names[: names.index(snapshot.name)]):
        folder = None if name_problem(name) else accepted(Snapshot(project, name))
        if folder and (folder / "groups.parquet").exists():
            return folder, f"{name}/{manifest(folder).get('groups')}"
    return None, ""


def manifest(folder: Path | None) -> dict[str, Any]:
    """A version's notes: what it was made from, and its comparison with the previous."""
    if folder is None or not (folder / _MANIFEST).exists():
        return {}
    return dict(json.loads((folder / _MANIFEST).read_text("utf-8")))


def note(folder: Path, **entries: object) -> None:
    write_text(folder / _MANIFEST, json.dumps(manifest(folder) | entries))


def withdraw_report(folder: Path) -> None:
    """Keep the report's path readable without showing an old report beside new tables."""
    write_text(folder / "report.html", _NO_REPORT_YET)


def point(project: Project, name: str, target: Path | None) -> None:
    """Replace one of the links in `published`, or with no target remove it."""
    project.publications.mkdir(exist_ok=True)
    link = project.publications / name
    draft, copy = link.with_name(".draft"), link.with_name(".copy")
    draft.unlink(missing_ok=True)
    if target and target.is_absolute():  # or the project could not be moved
        target = Path(os.path.relpath(target, project.publications.resolve()))
    if target:
        draft.symlink_to(target, target_is_directory=True)
    if link.is_dir() and not link.is_symlink():
        shutil.rmtree(copy, ignore_errors=True)
        link.rename(copy)
    if target:
        draft.replace(link)
    else:
        link.unlink(missing_ok=True)
    shutil.rmtree(copy, ignore_errors=True)


def _new_version(snapshot: Snapshot) -> Path:
    return snapshot.folder.resolve() / "results" / uuid.uuid4().hex[:12]


def _remove_versions(snapshot: Snapshot, *, but: set[Path | None]) -> None:
    for folder in set(_new_version(snapshot).parent.iterdir()) - but:
        shutil.rmtree(folder, ignore_errors=True)


def _adopt_copy(snapshot: Snapshot) -> None:
    """A copy of a project, such as an unpacked zip file, may have folders in place of links."""
    path = snapshot.project.publications / snapshot.name
    if path.is_dir() and not path.is_symlink():
        with snapshot.project.lock("publishing"):
            point(snapshot.project, snapshot.name, Path(shutil.move(path, _new_version(snapshot))))
