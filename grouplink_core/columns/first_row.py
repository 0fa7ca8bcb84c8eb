"""Telling a table's header, and a closing total, from its records."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from grouplink_core.columns.looks import Look, has_word, look, tidy
from grouplink_core.columns.words import UNKNOWN, hints, words

_UNIT = re.compile(r"[(\[（].*[)\]）]|[-%°€$£¥]?|[kc]?m[²2]?|kg|[A-Z]{3}|[ymd]{2,4}[-/.][-/.ymd]+")
_ROWS_COMPARED = 30
_COLUMNS_COMPARED = 60
_WORDING: tuple[Look, ...] = ("text", "prose", "flag")


def is_record(first: list[str], below: Sequence[list[str]], knows: Callable[[str], bool]) -> bool:
    """A record's cells look like those below them, and a header's are words above anything."""
    alike = unlike = numbers = headers = 0
    for place, cell in enumerate(map(tidy, first[:_COLUMNS_COMPARED])):
        column = [tidy(row[place]) for row in below[:_ROWS_COMPARED] if len(row) == len(first)]
        looks = Counter(look(value) for value in column if value)
        if not cell or not looks:
            continue
        own = look(cell)
        if own not in _WORDING and looks[own] >= looks.total() / 3:
            # Years head columns of figures, and pandas numbers columns that have no names.
            if own == "integer" and (cell == str(place) or cell[:2] in ("19", "20")):
                numbers += 1
            else:
                alike += 1
        elif own in _WORDING and sum(looks[one] for one in _WORDING) < looks.total() / 5:
            unlike += 1
        elif knows(first[place]) or (hints(cell) and UNKNOWN not in hints(cell)):
            headers += cell not in column
        else:
            alike += cell in column and column.count(cell) + numbers > 1
    # A row that the configuration or the name's usual header speaks for needs more against it.
    return alike > 2 * unlike + headers and not (knows(first[0]) and first[0].isdigit())


def is_header(cells: list[str], knows: Callable[[str], bool]) -> bool:
    """Whether a row of filled cells is, beyond doubt, made of headers."""
    known = sum(knows(cell) or UNKNOWN not in (hints(cell) or {UNKNOWN}) for cell in cells)
    is_worded = all(look(cell.strip()) in _WORDING for cell in cells[:_COLUMNS_COMPARED])
    return is_worded and known > max(1, len(cells) / 2)


def is_total(cells: Sequence[str]) -> bool:
    """Whether a row holds a word for a total, and otherwise only figures."""
    found = [word for word in words(" ".join(cells)[:200]) if not word.isdigit()]
    return bool(found) and all(has_word([word], "total") for word in found)


def is_units(cells: Sequence[str]) -> bool:
    return "" in cells and all(_UNIT.fullmatch(cell.strip()) for cell in cells)
