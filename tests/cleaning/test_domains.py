import random

from tldextract import TLDExtract

from tests.cleaning.support import cleaned, usable_values, values_by_cell

URLS = {
    "larkspur.com": ["larkspur.com"],
    " HTTPS://WWW.Larkspur.com:8443/a/b?utm_source=x#top ": ["larkspur.com"],
    "//shop.larkspur.com/": ["larkspur.com"],
    "http:/www2.larkspur.com.": ["larkspur.com"],
    "larkspur.com?ref=other.org": ["larkspur.com"],
    "mailto:ann@mail.eu.larkspur.co.uk": ["larkspur.co.uk"],
    "https://larkspur.com/find,near.html": ["larkspur.com"],
    "larkspur.com; www.quillon.de": ["larkspur.com", "quillon.de"],
    "https://bäckerei-lark.de": ["xn--bckerei-lark-gcb.de"],
    "xn--bckerei-lark-gcb.de": ["xn--bckerei-lark-gcb.de"],
    "larkspur.github.io": ["larkspur.github.io"],
    "https://eu.shop.larkspur.nosuchsuffix": ["larkspur.nosuchsuffix"],
    "http://192.0.2.7/shop": ["192.0.2.7"],
    "https://www.facebook.com/larkspur": [],
    "ann@yahoo.co.uk": [],
    "https://www.gov.uk/larkspur": [],
    "example.com": [],
    "/stores/12": [],
    "N/A": [],
    "none": [],
    "http://": [],
}


def test_every_way_of_writing_a_site_gives_its_registered_domain():
    assert values_by_cell("url", URLS) == URLS


def test_a_platforms_own_offices_may_use_its_domain():
    db = cleaned({"name": ["Facebook, Inc.", "Larkspur"], "email": ["a@facebook.com"] * 2})
    assert usable_values(db) == [["facebook.com"], []]


def test_the_sql_agrees_with_tldextract():
    extract = TLDExtract(suffix_list_urls=(), cache_dir=None, include_psl_private_domains=True)
    plain = sorted(suffix for suffix in extract.tlds if suffix.isascii() and suffix[0] != "!")
    suffixes = random.Random(0).sample(plain, 600)
    hosts = [f"{before}larkspur.{s.replace('*', 'any')}" for s in suffixes for before in ("", "a.")]
    rows = cleaned({"url": hosts}).execute("SELECT value FROM cleaned_values ORDER BY rec")
    assert [v for (v,) in rows.fetchall()] == [
        extract(h).top_domain_under_public_suffix for h in hosts
    ]
