"""What a cell should hold once a reviewer has called one of its values wrong."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from grouplink_core.config import Meaning

WHOLE_NUMBER = 7
"""The digits from which the text beside a slash or a comma is a phone number of its own."""


def without_values(cell: str, meaning: Meaning, values: Sequence[str]) -> str:
    """A cell without the parts that were cleaned into `values`. The others stay as written."""
    parts = [part.strip() for part in _parts(cell, meaning) if part.strip()]
    if len(parts) < 2:
        return ""
    wrong: set[str] = set()
    for value in values:
        overlaps = {part: _overlap(part, value) for part in parts}
        wrong |= {part for part in parts if overlaps[part] == max(overlaps.values())}
    return ";".join(part for part in parts if part not in wrong)


def _parts(cell: str, meaning: Meaning) -> list[str]:
    if meaning in ("url", "email"):
        return re.split(r"[;|,\s]", cell)
    if meaning not in ("phone", "fax"):
        return cell.split(";")
    parts = []
    for part in re.split(r"[;|\n]", cell):
        numbers = re.split(r"[/,]| or ", part)
        whole = all(sum(map(str.isdigit, number)) >= WHOLE_NUMBER for number in numbers)
        parts += numbers if whole else [part]
    return parts


def _overlap(written: str, cleaned: str) -> int:
    one, other = ("".join(filter(str.isalnum, text.casefold())) for text in (written, cleaned))
    return SequenceMatcher(None, one, other, autojunk=False).find_longest_match().size
