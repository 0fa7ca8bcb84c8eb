"""The exports in a project's inbox, and which of them may become snapshots."""

from collections import defaultdict
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.kinds import INPUT_SUFFIXES
from grouplink_pipeline.project.folder import Project, name_problem
from grouplink_pipeline.project.order import in_order, is_dated, order_problem


def stem(path: Path) -> str:
    """A file's name without the ending of its format, be that `.csv` or `.csv.gz`."""
    name = path.name
    inner, _, packing = name.lower().rpartition(".")
    if packing == "gz" or (packing == "zip" and inner.endswith(INPUT_SUFFIXES)):
        name = Path(name).stem
    return name if path.is_dir() else Path(name).stem


def exports(project: Project) -> dict[str, list[Path]]:
    """The inbox's exports by snapshot. Hidden files, drafts and `*.part` are none."""
    found = defaultdict(list)
    for path in sorted(project.inbox.glob("*")):
        is_export = path.is_dir() or path.name.lower().endswith(tuple(INPUT_SUFFIXES))
        if is_export and not path.name.startswith((".", "~$")):
            found[stem(path)].append(path)
    # An archive that was unpacked where it lies is no second export.
    return {
        name: [path for path in paths if path.suffix.lower() != ".zip"] or paths
        for name, paths in found.items()
    }


def find_export(project: Project, snapshot: str) -> Path:
    """A snapshot's export in the inbox; if it has been removed, a path that does not exist."""
    first, *others = exports(project).get(snapshot, [project.inbox / snapshot])
    if others:
        raise GrouplinkError(
            f"{first} and {others[0].name} are both the snapshot {snapshot!r}. "
            "Rename or remove one of them."
        )
    return first


def misplaced(snapshots: set[str], new: dict[str, Path]) -> dict[str, str]:
    """Those of some new exports that must not become snapshots, each with the reason.

    Exports with no date in their names are taken in the order in which they arrived.
    """
    dated = [name for name in in_order(new) if is_dated(name)]
    undated = sorted(new.keys() - set(dated), key=lambda name: (new[name].lstat().st_mtime, name))
    taken, refused = set(snapshots), {}
    for name in (*dated, *undated):
        if problem := name_problem(name):
            refused[name] = f"{problem}. Rename it"
        elif problem := order_problem(name, taken):
            refused[name] = problem
        else:
            taken.add(name)
    return refused
