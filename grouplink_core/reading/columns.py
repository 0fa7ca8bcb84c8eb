"""Telling what each column means, and whether the rows are listings or people."""

import json
from collections import defaultdict
from difflib import get_close_matches

from grouplink_core.config import Config, Meaning, Preset
from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Layout
from grouplink_core.reading.headers import header_key, recognise

_NAME_LISTS: dict[Preset, tuple[str, ...]] = {
    "chains": ("business", "name", "company", "affiliation", "title"),
    "organisations": ("affiliation", "company", "business", "name", "title"),
}
_SEVERAL: tuple[Meaning, ...] = ("phone", "fax", "url", "email", "category")
# A second line of an address, or a town beside a state, is part of a value and not another one.
_SINGLE: tuple[Meaning, ...] = ("id", "address", "location", "country")
_SHOWN_HEADERS = 40


class NoNameColumn(GrouplinkError):
    """No header is known as a name, and the configuration names none."""

    def __init__(self, message: str, headers: list[str] | None = None) -> None:
        super().__init__(message)
        self.headers = headers or []


def detect(origin: str, headers: list[str], config: Config) -> tuple[Preset, dict[str, Meaning]]:
    """The preset, and the meaning of each header that has one."""
    meanings = _configured(origin, headers, config)
    lists: dict[str, dict[str, int]] = defaultdict(dict)
    for header in headers:
        if meanings.get(header) != "none":
            for kind, tier in recognise(header).items():
                lists[kind][header] = tier
    preset = config.preset or _preset({kind for kind, found in lists.items() if found})

    def best(kind: str) -> list[str]:
        free = {header: tier for header, tier in lists[kind].items() if header not in meanings}
        return [header for header, tier in free.items() if tier == min(free.values())]

    if "name" not in meanings.values():
        names = [header for kind in _NAME_LISTS[preset] for header in best(kind)]
        if not names:
            raise NoNameColumn(
                f"{origin}: no column can be told to hold the name. The columns are "
                f"{listed(headers)}.\nPut the right one in a configuration (--config FILE):\n"
                f"  columns:\n    {_as_yaml(_likeliest_name(headers))}: name",
                headers,
            )
        meanings[names[0]] = "name"
    for meaning in _SINGLE:
        if meaning not in meanings.values():
            meanings.update(dict.fromkeys(best(meaning)[:1], meaning))
    for meaning in _SEVERAL:
        meanings.update(dict.fromkeys(best(meaning), meaning))
    return preset, {header: meaning for header, meaning in meanings.items() if meaning != "none"}


def _preset(kinds: set[str]) -> Preset:
    named = bool(kinds & {"name", "business"})
    if "affiliation" in kinds:
        people = not (named and "category" in kinds) or "person" in kinds
    elif "company" in kinds and not kinds & {"business", "category"}:
        people = "person" in kinds or (named and "email" in kinds and "url" not in kinds)
    else:
        people = False
    return "organisations" if people else "chains"


def _configured(origin: str, headers: list[str], config: Config) -> dict[str, Meaning]:
    meanings: dict[str, Meaning] = {}
    for given, meaning in config.columns.items():
        alike = [header for header in headers if header_key(header) == header_key(given)]
        if given in headers or len(alike) == 1:
            meanings[given if given in headers else alike[0]] = meaning
        elif meaning != "none":
            close = alike or get_close_matches(given, headers, n=1)
            raise GrouplinkError(
                f"{origin} has no column {given!r} with plain values, which `columns` in the "
                f"configuration names. The columns are {listed(headers)}.\n"
                + (f"Did you mean {close[0]!r}?" if close else "Correct or remove that setting.")
            )
    for single in ("id", "name"):
        if len(found := [header for header in meanings if meanings[header] == single]) > 1:
            raise GrouplinkError(
                f"`columns` in the configuration makes each of {listed(found)} the {single}. "
                "Keep one of them."
            )
    return meanings


def _likeliest_name(headers: list[str]) -> str:
    return min(headers, key=lambda h: (bool(recognise(h)), "name" not in h.lower()), default="...")


def _as_yaml(header: str) -> str:
    return header if header.replace(" ", "").isalnum() else json.dumps(header, ensure_ascii=False)


def listed(names: list[str]) -> str:
    """Users' names for a message, of bounded length."""
    shown = ", ".join(repr(name[:60]) for name in names[:_SHOWN_HEADERS]) or "none"
    more = len(names) - _SHOWN_HEADERS
    return f"{shown} and {more:,} more" if more > 0 else shown


def describe_layout(layout: Layout) -> list[str]:
    """Lines that tell the user what was chosen."""
    used: dict[Meaning, list[str]] = defaultdict(list)
    for column in layout.columns:
        if column.meaning != "none":
            used[column.meaning].append(column.name)
    roles = [
        meaning if names == [meaning] else f"{meaning} = {listed(names)}"
        for meaning, names in used.items()
    ]
    parents = {name.split(".")[0] for names in used.values() for name in names}
    unused = [c.name for c in layout.meaning("none") if c.name not in parents]
    rows = "listings, grouped into" if layout.preset == "chains" else "people, grouped into"
    return [
        f"The rows are {rows} {layout.preset}.",
        f"Columns: {'; '.join(roles)}.",
        *([f"Not compared: {listed(unused)}."] if unused else []),
        *layout.notes,
    ]
