"""Choosing the coordinates, in two columns or in one, and telling which of two is the latitude."""

import re
from itertools import pairwise, product

from grouplink_core.columns.choice import COORDINATE_HINTS, Choice
from grouplink_core.columns.looks import POINT_IN_TEXT
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.wording import flag

Pair = tuple[float, float]

_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
_FINE = re.compile(r"[-+]?\d{1,3}[.,]\d{3}")
_SHAPE = re.compile(r"[A-Z ]+\(|SRID|\{|0[01]0[0-6]0000", re.IGNORECASE)
_TELLING = re.compile(r"[.,]\d{3}|[A-Za-z°]|^\w+$")
"""What a pair of prices or scores has not."""
# Where people live, roughly: south, north, west, east. Swapped coordinates mostly fall outside.
_LAND = (
    (14, 72, -169, -52), (-56, 19, -93, -34), (27, 72, -32, 60), (4, 37, -26, 43), (-35, 5, 8, 41),
    (-26, -11, 42, 58), (-5, -4, 55, 56), (12, 40, 42, 45), (16, 72, 45, 180), (-11, 16, 72, 156),
    (-48, -9, 112, 180), (-23, -13, -176, -148),
)  # fmt: skip


def choose_coordinates(choice: Choice) -> None:
    if not choice.of("latitude", "longitude", "point"):
        _choose_two(choice)
    elif not choice.of("point"):
        choice.take_best("latitude", lambda p: p.says("latitude", "y") and _is_angle(p))
        choice.take_best("longitude", lambda p: p.says("longitude", "x") and _is_angle(p))
    if not choice.of("latitude", "longitude"):
        _choose_one(choice)
    for point in choice.of("point"):
        _settle_order(choice, point)


def _choose_two(choice: Choice) -> None:
    numbers = [p for p in choice.free if p.like("decimal", "angle", "integer") >= 0.8]
    pairs = []
    for north, east in (("latitude", "longitude"), ("y", "x")):
        named = product([p for p in numbers if p.says(north)], [p for p in numbers if p.says(east)])
        pairs += sorted(
            ((a, b) for a, b in named if a is not b),
            key=lambda pair: (-round(pair[0].filled, 1), choice.gap(pair[0], pair[1:])),
        )
    for first, second in pairs:
        if _are_degrees(_pairs(first, second)):
            _take_two(choice, first, second)
            return
    fine = [p for p in numbers if not p.says("other", "code") and p.share(_FINE.match) >= 0.6]
    for first, second in pairwise(fine):
        found = _pairs(first, second)
        is_placed = max(_on_land(found), _on_land(_swapped(found))) >= 0.9
        # Two columns of small fractions lie off the coast of Africa, or just on it.
        if (
            choice.gap(first, [second]) == 1
            and is_placed
            and max(map(max, map(_sizes, found))) > 10
        ):
            latitude, longitude = (second, first) if _is_swapped(found) else (first, second)
            choice.take(latitude, "latitude")
            choice.take(longitude, "longitude")
            choice.note_guess(latitude, "latitude", longitude)
            return
    for first, second in pairs[:1]:
        if _pairs(first, second):
            choice.notes.append(
                f"{first.header!r} and {second.header!r} are not degrees, so they are not used. "
                "Export latitude and longitude in WGS 84 to have them compared."
            )


def _take_two(choice: Choice, latitude: Profile, longitude: Profile) -> None:
    if _is_swapped(_pairs(latitude, longitude)):
        choice.notes.append(
            f"{latitude.header!r} and {longitude.header!r} seem swapped, and are read the "
            f"other way round. {flag(latitude.header, 'latitude')} reads them as they are headed."
        )
        latitude, longitude = longitude, latitude
    choice.take(latitude, "latitude")
    choice.take(longitude, "longitude")


def _choose_one(choice: Choice) -> None:
    shapes = [
        profile
        for profile in choice.free
        if profile.like("point") >= 0.7
        and (profile.says(*COORDINATE_HINTS, "location") or profile.share(_TELLING.search) >= 0.5)
    ]
    usable = [p for p in shapes if _are_degrees(_points(p)) or p.share(_is_binary) >= 0.7]
    if choice.take_best("point", lambda p: (p in usable) * (1 + p.filled)) or choice.of("point"):
        return
    for shape in shapes[:1]:
        choice.notes.append(
            f"{shape.header!r} is not in degrees, so it is not used. "
            "Export it in WGS 84 to have it compared."
        )


def choose_point_in_text(choice: Choice) -> None:
    """Some portals end an address with its coordinates, in its own column or in a copy of it."""
    is_wanted = not choice.of("latitude", "longitude", "point")
    for profile in (*choice.of("address"), *choice.free):
        is_address = profile.header in choice.meanings
        if (is_address or is_wanted) and profile.share(POINT_IN_TEXT.search) >= 0.3:
            choice.forms[profile.header] = "ends in point"
            choice.meanings.setdefault(profile.header, "point")
            is_wanted = False


def _settle_order(choice: Choice, point: Profile) -> None:
    """Geometries and lists have the longitude first, and other pairs the latitude."""
    if point.like("street", "text") > 0.5 and point.share(POINT_IN_TEXT.search):
        choice.forms[point.header] = "ends in point"
        return
    is_geometry = (
        point.share(lambda cell: _SHAPE.match(cell) or re.match(r"\[|\S+\d;\S", cell)) > 0.5
    )
    found = _points(point)
    is_named = point.share(lambda cell: "lat" in cell) > 0.5
    is_reversed = not is_named and _is_swapped(_swapped(found) if is_geometry else found)
    if is_geometry != is_reversed:
        choice.forms[point.header] = "longitude first"
    if is_reversed:
        order = "latitude" if is_geometry else "longitude"
        choice.notes.append(f"{point.header!r} seems to have the {order} first, and is read so.")


def _is_angle(profile: Profile) -> bool:
    return profile.like("decimal", "angle") >= 0.5


def _is_binary(cell: str) -> bool:
    return cell.isalnum()


def _number(cell: str) -> float | None:
    parts = [abs(float(part.replace(",", "."))) for part in _NUMBER.findall(cell)]
    if not parts:
        return None
    size = sum(part / 60**n for n, part in enumerate(parts[:3])) if "°" in cell else parts[0]
    return -size if {cell[0], cell[-1]} & set("-SWO") else size


def _pairs(first: Profile, second: Profile) -> list[Pair]:
    cells = zip(first.rare or first.cells, second.rare or second.cells, strict=False)
    numbers = ((_number(a), _number(b)) for a, b in cells)
    return [(a, b) for a, b in numbers if a and b]


def _points(profile: Profile) -> list[Pair]:
    """The first two numbers of each cell, as they stand."""
    found = []
    for cell in profile.values:
        bare = re.sub(r"^SRID=\d+;|^.*coordinates", "", cell)
        numbers = re.findall(r"-?\d+\.\d+|-?\d+" if "." in bare else _NUMBER, bare)
        if "°" in bare:
            numbers = re.findall(r"-?[\d.]+ ?°(?: ?[\d.]+ ?['\"′″’”]+)* ?[NSEWO]?", bare)
        if len(numbers) > 1 and not _is_binary(cell):
            found.append((_number(numbers[0]) or 0, _number(numbers[1]) or 0))
    return [pair for pair in found if any(pair)]


def _sizes(pair: Pair) -> list[float]:
    return sorted(map(abs, pair))


def _swapped(pairs: list[Pair]) -> list[Pair]:
    return [(b, a) for a, b in pairs]


def _are_degrees(pairs: list[Pair]) -> bool:
    fitting = sum(small <= 90 and large <= 180 for small, large in map(_sizes, pairs))
    return fitting > 0.7 * len(pairs)


def _on_land(pairs: list[Pair]) -> float:
    hits = sum(any(s <= y <= n and w <= x <= e for s, n, w, e in _LAND) for y, x in pairs)
    return hits / max(len(pairs), 1)


def _is_swapped(pairs: list[Pair]) -> bool:
    """Whether pairs that should be a latitude and a longitude are the reverse."""
    if sum(abs(first) > 90 for first, _ in pairs) > len(pairs) / 2:
        return True
    return _on_land(_swapped(pairs)) - _on_land(pairs) > 0.5
