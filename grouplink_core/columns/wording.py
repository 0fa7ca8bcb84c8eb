"""Telling the user which columns were chosen, and how to choose others."""

import shlex
from collections import defaultdict
from collections.abc import Sequence

from grouplink_core.config import Meaning, Preset
from grouplink_core.layout import Layout

_SHOWN_HEADERS = 40
_ROWS: dict[Preset, str] = {
    "chains": "The rows are listings, grouped into chains.",
    "companies": "The rows are payments or names, grouped into companies.",
    "organisations": "The rows are people, grouped into organisations.",
}
_UNPLACED = (
    "No column gives an address or coordinates, so each row counts as a site. "
    "A shop that is listed twice can come out as a chain."
)


def listed(names: Sequence[str | int], most: int = _SHOWN_HEADERS) -> str:
    """Users' names, or line numbers, for a message of bounded length."""
    shown = ", ".join(repr(name[:60] if isinstance(name, str) else name) for name in names[:most])
    return f"{shown} and {len(names) - most:,} more" if names[most:] else shown or "none"


def flag(header: str, meaning: Meaning) -> str:
    """The flag that gives a column a meaning, ready for a shell."""
    return f"--column {shlex.quote(f'{header}={meaning}')}"


def chosen_headers(layout: Layout) -> dict[Meaning, list[str]]:
    """The headers of each meaning, the main one first. The name's stand-ins follow it."""
    used: dict[Meaning, list[str]] = defaultdict(list)
    for meaning in dict.fromkeys(column.meaning for column in layout.columns):
        if meaning not in ("none", "legal_name"):
            columns = layout.names if meaning == "name" else layout.ranked(meaning)
            used[meaning] = [column.name for column in columns]
    if point := layout.point:
        used["point"] = [point.name]
    return dict(used)


def describe_layout(layout: Layout) -> list[str]:
    """Lines that tell the user what was chosen."""
    used = chosen_headers(layout)
    roles = []
    for meaning, names in used.items():
        joint = {"name": ", or else ", "address": " + "}.get(meaning)
        shown = joint.join(listed([name]) for name in names) if joint else listed(names)
        roles.append(meaning if names == [meaning] else f"{meaning} = {shown}")
    parents = {name.split(".")[0] for names in used.values() for name in names}
    parents.update(*used.values(), *(column.joins for column in layout.columns))
    unused = [c.name for c in layout.meaning("none") if c.name not in parents]
    is_placed = layout.meaning("address", "latitude", "point", "site")
    return [
        _ROWS[layout.preset],
        f"Columns: {'; '.join(roles)}.",
        *([f"Not compared: {listed(unused)}."] if unused else []),
        *([_UNPLACED] if layout.preset == "chains" and not is_placed else []),
        *layout.notes,
    ]
