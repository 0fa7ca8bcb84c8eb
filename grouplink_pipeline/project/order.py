"""The order of snapshots, which only their names can tell.

Dates go by the calendar and other numbers by size. A name with no date comes before those with one.

>>> in_order({"01-04-2026", "15-03-2026", "batch_4941", "batch_999", "Feb 2026"})
('batch_999', 'batch_4941', 'Feb 2026', '15-03-2026', '01-04-2026')
"""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

_YEAR, _GAP = r"(?P<year>(?:19|20)\d\d)", "[-_., ]*"
_MONTHS = "january february march april may june july august september october november december"
_MONTH = re.compile(
    rf"(?i)(?<![a-z])(?:{'|'.join(f'({m}|{m[:3]})' for m in _MONTHS.split())})(?![a-z])"
)
_YEAR_LAST = re.compile(rf"(?<!\d)(\d\d|\d(?!\d)){_GAP}(\d\d|\d(?!\d)){_GAP}{_YEAR}(?!\d)")
_MONTH_AND_YEAR = re.compile(rf"(?<!\d)(1[0-2]|0?[1-9])[-_., ]+{_YEAR}(?!{_GAP}\d)")
_YEAR_FIRST = re.compile(rf"(?<!\d){_YEAR}(?:{_GAP}[QqWw]?(\d\d?)(?:{_GAP}(\d\d?))?)?")
_DIMENSIONS = "%7C"
"""What parts the dimensions in the name of a team's partition. Each is ordered on its own."""
_REMEDY = "Give it a name such as 2026-03-01"

Date = tuple[int, ...]


def in_order(names: Iterable[str]) -> tuple[str, ...]:
    """Oldest first."""
    return _orders(frozenset(names))[0]


def order_problem(name: str, others: set[str]) -> str | None:
    """Why it cannot be told where a new snapshot belongs among the others."""
    orders = _orders(frozenset({name, *others}))
    later = [set(order[order.index(name) + 1 :]) for order in orders]
    if unsure := later[0] ^ later[-1]:
        return f"whether it is older than {min(unsure)!r} depends on which is the month. {_REMEDY}"
    for other in sorted(later[0]):
        if not is_dated(name) and is_dated(other) and shape(name) != shape(other):
            return f"it has no date in its name, and {other!r} has. {_REMEDY}"
        if not _is_plainly_older(name, other):
            return f"its name does not tell whether it is older than {other!r}. {_REMEDY}"
    return None


def is_dated(name: str) -> bool:
    return bool(_dates(name)[0])


def shape(name: str) -> str:
    """What the names of one series share."""
    return re.sub(r"\d+", "0", name)


@lru_cache(maxsize=8)
def _orders(names: frozenset[str]) -> list[tuple[str, ...]]:
    """With the day first and with the month first, as far as all the names allow each."""
    either = [dates for name in names if len(set(dates := _dates(name))) > 1]
    ways = [way for way in (0, 1) if all(dates[way][1] <= 12 for dates in either)] or [0, 1]
    counters = {shape(name) for name in names if not is_dated(name)}  # batch_2000 is no year

    def key(name: str, way: int) -> list[tuple[Date, list[str | int]]]:
        return [
            (() if shape(name) in counters else _dates(part)[way], _pieces(part))
            for part in name.split(_DIMENSIONS)
        ]

    return [tuple(sorted(names, key=lambda name: (key(name, way), name))) for way in ways]


def _is_plainly_older(name: str, other: str) -> bool:
    """Whether a name that sorts before another, though it came later, can mean nothing else."""
    date, later = _dates(name)[0], _dates(other)[0]
    if date and later:
        return date[0] > 0 or later[0] > 0 or later[1] - date[1] < 6  # January may be next year's
    differing = [a for a, b in zip(*map(_numbers, (name, other)), strict=False) if a != b]
    # Six digits may be a date with the day first.
    return shape(name) == shape(other) and len(differing) == 1 and len(differing[0]) != 6


@cache
def _dates(name: str) -> tuple[Date, Date]:
    """The year, month and day, as far as it has them: with the day first, and the month first."""
    month = _MONTH.search(name)
    text = _MONTH.sub(lambda found: f" {found.lastindex} ", name)
    date: Date = (0, month.lastindex or 0) if month else ()
    if found := _YEAR_LAST.search(text):
        first, second, year = map(int, found.groups())
        return (year, second, first), (year, first, second)
    if found := _MONTH_AND_YEAR.search(text):
        date = (int(found["year"]), int(found[1]))
    elif found := _YEAR_FIRST.search(text):
        date = tuple(int(part) for part in found.groups() if part)
    return date, date


def _numbers(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def _pieces(name: str) -> list[str | int]:
    return [int(piece) if n % 2 else piece for n, piece in enumerate(re.split(r"(\d+)", name))]
