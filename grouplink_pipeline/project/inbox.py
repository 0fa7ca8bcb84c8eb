"""The exports in a project's inbox, and which of them may become snapshots."""

import re
from collections import defaultdict
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import INPUT_SUFFIXES
from grouplink_pipeline.project.folder import Project, name_problem

_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)(?:[-_. ]?[QqWw]?(\d\d?)(?:[-_. ]?(\d\d?))?)?")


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


def misplaced(name: str, snapshots: set[str], inbox: set[str]) -> str | None:
    """Why a new export must not become a snapshot. Names give the order, and so the `latest`."""
    if problem := name_problem(name):
        return f"{problem}. Rename it"
    others = {other for other in snapshots | inbox if not name_problem(other)} - {name}
    date = _date(name)
    if not date:
        # A project's own snapshots settle it. In a new one, the other exports do.
        dated = [bool(_date(other)) for other in snapshots or others]
        if any(dated) and (not snapshots or 2 * sum(dated) >= len(dated)):
            return "it has no date in its name, and the other snapshots do. Rename it"
    elif name > (last := max(filter(_date, others), default=name)):
        later = _date(last)
        if date[: len(later)] < later[: len(date)]:
            return f"its name sorts after {last!r}, though its date is earlier. Rename it"
    return None


def _date(name: str) -> tuple[int, ...]:
    """The year, month and day in a name, as far as it has them. A quarter or week is a month."""
    match = _DATE.search(name)
    return tuple(int(part) for part in match.groups() if part) if match else ()
