"""Choosing columns by whole headers alone, as `headers.yaml` lists them.

Record ids rest on this choice: on the column that it takes for the id, and on which cells are
hashed in their plain form. So it must stay as it is. The choice by values starts from it.
"""

from collections import defaultdict

from grouplink_core.columns.headers import recognise
from grouplink_core.config import Meaning, Preset

_NAMES = ("business", "name", "company", "affiliation", "title")
_PEOPLE_NAMES = ("affiliation", "company", "business", "name", "title")
_SEVERAL: tuple[Meaning, ...] = ("phone", "fax", "url", "email", "category")
_SINGLE: tuple[Meaning, ...] = ("id", "address", "location", "country")
EXACT_MEANINGS = frozenset(("name", *_SEVERAL, *_SINGLE, "common", "dominant", "multi"))


def by_headers(
    headers: list[str], configured: dict[str, Meaning], preset: Preset | None
) -> tuple[Preset, dict[str, Meaning]]:
    """The preset, and the meaning of each header that has one. There may be no name."""
    meanings = dict(configured)
    lists: dict[str, dict[str, int]] = defaultdict(dict)
    for header in headers:
        if meanings.get(header) != "none":
            for kind, tier in recognise(header).items():
                lists[kind][header] = tier
    preset = preset or _preset(set(lists))

    def best(kind: str) -> list[str]:
        free = {header: tier for header, tier in lists[kind].items() if header not in meanings}
        return [header for header, tier in free.items() if tier == min(free.values())]

    if "name" not in meanings.values():
        kinds = _PEOPLE_NAMES if preset == "organisations" else _NAMES
        names = [header for kind in kinds for header in best(kind)]
        meanings.update(dict.fromkeys(names[:1], "name"))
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
