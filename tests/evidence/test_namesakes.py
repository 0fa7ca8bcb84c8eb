"""Chains of one name, and one chain on two domains."""

from tests.evidence.support import WORDS, assert_right, outcome, shop

NAME = "Harvest Mutual"


def _stores(chain, count, url=None, location=None, **cells):
    return [shop(chain, NAME, url, location or chain, **cells) for _ in range(count)]


def test_two_domains_spread_over_the_same_map_are_one_chain():
    urls = ("harvest.com", "hmagents.com")
    rows = [row for url in urls for place in WORDS[:5] for row in _stores("a", 2, url, place)]
    assert_right(rows)


def test_a_local_namesake_inside_a_national_chains_territory_stays_apart():
    rows = [row for place in WORDS[:20] for row in _stores("a", 3, "harvest.com", place)]
    rows += [row for place in WORDS[:3] for row in _stores("b", 3, "hmlocal.com", place)]
    assert outcome(rows).right


def test_domains_that_records_give_together_are_one_chain_without_a_map():
    urls = ["harvest.com"] * 8 + ["hmagents.com"] * 8 + ["harvest.com;hmagents.com"] * 3 + [None]
    assert_right([shop("a", NAME, url, None) for url in urls])


def test_a_stray_domain_is_told_by_the_map_even_where_a_location_is_missing():
    rows = (
        _stores("a", 6, "hma.com") + _stores("b", 6, "hmb.com") + _stores("b", 4, "hmb.com;hma.com")
    )
    rows += [shop("b", NAME, "hmb.com;hma.com", None)] * 3
    result = assert_right(rows)
    assert result.suspects == [(place, "url", "hma.com") for place in range(12, 19)]


def test_a_stray_domain_is_told_without_a_map_by_the_company_it_keeps():
    rows = [shop("a", NAME, "hma.com", None)] * 6
    for chain in "bcd":
        rows += [shop(chain, NAME, f"hm{chain}.com", None)] * 6
        rows += [shop(chain, NAME, f"hm{chain}.com;hma.com", None)] * 4
    assert_right(rows)


def test_a_namesakes_domain_in_place_of_the_right_one():
    rows = _stores("a", 25, "hma.com") + _stores("b", 25, "hmb.com") + _stores("b", 2, "hma.com")
    result = assert_right(rows)
    assert result.suspects == [(50, "url", "hma.com"), (51, "url", "hma.com")]


def test_a_true_outpost_is_kept_by_its_chains_phone():
    hotline = {"phone": "800-555-0147"}
    rows = _stores("a", 25, "hma.com", **hotline) + _stores("b", 25, "hmb.com")
    assert outcome(rows + _stores("a", 1, "hma.com", "b", **hotline)).right


def test_stores_with_a_small_namesakes_phone_do_not_draw_it_into_the_large_chain():
    rows = [shop("a", NAME, "harvestmutual.com", None)] * 30
    rows += [shop("b", NAME, url, None, phone="8005550147") for url in ["hmb.com", None] * 4]
    assert outcome(rows).right
