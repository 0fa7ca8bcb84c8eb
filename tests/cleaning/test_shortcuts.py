"""A cell that looks plain skips the rules, and must come out as it would have by them."""

import random

from tests.cleaning.support import cleaned


def made_of(*choices, count=3000):
    rng = random.Random(0)
    return ["".join(map(rng.choice, choices)) for _ in range(count)]


def both_ways(column, cells, table, **others):
    """A space that does not break means nothing to the rules, but no cell with one is plain."""
    return [
        cleaned({column: given, **others}, columns={column: column})
        .execute(f"FROM {table} ORDER BY ALL")
        .fetchall()
        for given in (cells, [f"{cell}\xa0" for cell in cells])
    ]


def test_plain_phones():
    parts = ["", "0", "1", "212", "555", "0147", "7946", "0000"]
    gaps = ["", " ", "-", ") ", "."]
    phones = made_of(["", "+", "(", "00", " +44 "], parts, gaps, parts, gaps, parts)
    countries = made_of(["", "US", "GB", "RU"])
    quick, thorough = both_ways("phone", phones, "cleaned_values", country=countries)
    assert quick == thorough
    assert {None, "placeholder"} == {discarded for *_, discarded, _ in quick}


def test_plain_websites():
    urls = made_of(
        ["", "http://", "https://"],
        ["", "www.", "www2.", "www", "shop.", "a.b.", "a.."],
        ["larkspur", "facebook", "wordpress", "co", "www", "http", "1"],
        [".com", ".co.uk", ".ck", ".com.np", ".zz", ".nosuch"],
        ["", "/", "/larkspur", "/?id=7", "/https://quillon.org", "/ann@quillon.org"],
    )
    quick, thorough = both_ways("url", urls, "cleaned_values")
    assert quick == thorough
    assert {"larkspur.com", "facebook.com/larkspur"} <= {value for _, _, _, value, *_ in quick}
