"""Which domains link their holders, and on which records."""

from tests.evidence.support import WORDS, assert_right, independents, outcome, shop


def test_an_owned_domain_links_names_that_have_nothing_in_common():
    pubs = [shop("a", f"The {word} Arms", f"oakbarrel.com/{word}") for word in WORDS[:6]]
    assert outcome(pubs + independents(5)).right


def test_a_platform_with_a_subdomain_for_each_customer_links_nothing():
    assert_right([shop(None, f"{w} Diner", f"{w}.menuhost.com") for w in WORDS[:6]])


def test_a_mail_provider_of_shops_with_their_own_sites_links_nothing():
    rows = [shop(None, f"{w} Chemist", f"{w}.com;post@tradenet.org") for w in WORDS[:4]]
    rows += [shop(None, f"{w} Chemist", "post@tradenet.org") for w in WORDS[4:9]]
    assert_right(rows)


def test_a_directory_of_all_trades_links_nothing():
    rows = [shop(None, f"{w} Ltd", f"townguide.org/{w}", category=w) for w in WORDS[:6]]
    assert_right(rows)


def test_a_domain_on_a_shop_of_another_name_and_place_is_suspect():
    rows = [shop("a", f"Larkspur {word}", "larkspur.com") for word in WORDS[:8]]
    rows.append(shop(None, "Quillon Books", "larkspur.com", "South", "books"))
    assert assert_right(rows).suspects == [(8, "url", "larkspur.com")]


def test_more_wrong_domains_than_k_do_not_merge_two_chains():
    def chain(name, other):
        urls = [f"{other}.com"] * 5 + [f"{name}.com"] * 40
        return [shop(name, f"{name} {w}", url) for w, url in zip(WORDS, urls, strict=False)]

    result = outcome(chain("larkspur", "quillon") + chain("quillon", "larkspur"))
    assert result.right
    assert [place for place, _, _ in result.suspects] == [*range(5), *range(45, 50)]


def test_a_hotel_and_its_restaurant_are_no_chain():
    place = {"url": "seaview.com", "phone": "212-555-0147"}
    rows = [
        shop(None, "Seaview Hotel", category="hotel", **place),
        shop(None, "Terrace Grill", category="restaurant", **place),
    ]
    assert_right(rows)


def test_stores_on_a_malls_switchboard_stay_in_their_own_chains():
    rows = []
    for chain in ("larkspur", "quillon"):
        rows += [shop(chain, word, f"{chain}.com") for word in WORDS[:6]]
        rows += [shop(chain, f"Galleria {n}", f"{chain}.com", phone="2125550147") for n in "ABC"]
    assert outcome(rows).right


def test_another_businesss_hotline_is_suspect():
    rows = [shop("a", "Larkspur", phone="800-555-0147") for _ in range(5)]
    result = outcome([*rows, shop(None, "Quillon", "quillon.com", phone="800-555-0147")])
    assert result.right
    assert result.suspects == [(5, "phone", "8005550147")]


def test_domains_that_duckdb_hashes_alike_are_unrelated():
    urls = ["dentista-londona.com", "dentist2-londonb.com"]
    rows = [shop(urls[n // 3], f"{WORDS[n]} Dental", urls[n // 3]) for n in range(6)]
    assert_right(rows + independents(5))
    assert outcome(rows[::3], method="paper").found == []


def test_a_counter_that_gives_its_hosts_url_stays_with_its_own_chain():
    rows = [shop("ice", "Frostella", "frostella.com", word, "ice cream") for word in WORDS[:6]]
    rows += [shop("film", f"Lumex {word}", "lumex.com", word, "cinema") for word in WORDS[:20]]
    rows += [shop("ice", "Frostella", "lumex.com", word, "ice cream") for word in WORDS[6:10]]
    assert_right(rows + independents(20))


def test_a_chains_own_page_on_a_platform_ties_it_and_the_platform_ties_nobody():
    rows = [shop("a", f"{word} Arms", "facebook.com/oakbarrel") for word in WORDS[:6]]
    rows += [shop(None, f"{word} Diner", f"facebook.com/{word}") for word in WORDS[6:12]]
    assert_right(rows)
