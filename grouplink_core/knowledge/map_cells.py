"""The map as squares of one degree, numbered as in evidence/records/listings.sql."""

from math import cos, floor, radians

KM_PER_DEGREE = 111


def cell_of(latitude: float, longitude: float) -> int:
    return 360 * floor(latitude + 90) + floor(longitude + 180)


def cells_around(longitude: float, latitude: float, km: float = 25) -> list[int]:
    """The squares that a circle may touch. The default radius is the index's."""
    north = min(km, 1000) / KM_PER_DEGREE
    east = north / max(cos(radians(latitude)), 0.2)
    rows = range(floor(latitude - north), floor(latitude + north) + 1)
    columns = range(floor(longitude - east), floor(longitude + east) + 1)
    return [cell_of(row, column) for row in rows for column in columns]
