"""Coordinates that are stored as numbers are read as their text would be."""

import pytest

from tests.cleaning.support import cleaned

GIVEN = [(52.1 + 1e-13, -0.1), (-1e-7, 180.0), (151.2, -33.8), (95.5, 95.5), (float("inf"), 1.5)]
PLACES = [(0, 52.1 + 1e-13, -0.1), (1, -1e-7, 180.0), (2, -33.8, 151.2)]


def places(kind, fixes=()):
    cells = {"lat": [kind(north) for north, _ in GIVEN], "lon": [kind(east) for _, east in GIVEN]}
    db = cleaned(cells, fixes, columns={"lat": "latitude", "lon": "longitude"})
    return db.execute("SELECT rec, latitude, longitude FROM cleaned_places ORDER BY rec").fetchall()


@pytest.mark.parametrize("kind", [float, repr])
def test_numbers_and_text_give_the_same_places(kind):
    assert places(kind) == PLACES


def test_a_fix_may_write_a_stored_number_as_text():
    assert places(float, [("set", "r0", "lat", "52°30'N")]) == [(0, 52.5, -0.1), *PLACES[1:]]
