import idna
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
    "https://www.facebook.com/": [],
    "city.kobe.jp": ["city.kobe.jp"],
    "n.a.": [],
    "N.A": [],
    "n.v.t.": [],
    "http://k.a.": [],
    "not.available": [],
    "www.no.website": [],
    "0.0": [],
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


PAGES = {
    "https://www.facebook.com/Larkspur/?ref=br": ["facebook.com/larkspur"],
    "m.facebook.com/pg/larkspur/about": ["facebook.com/larkspur"],
    "https://de-de.facebook.com/larkspur": ["facebook.com/larkspur"],
    "facebook.com/profile.php?id=1000123": ["facebook.com/?id=1000123"],
    "facebook.com/pages/category/Cafe/Larkspur-1234567890/": ["facebook.com/?id=1234567890"],
    "facebook.com/pages/": [],
    "https://twitter.com/#!/larkspur": ["twitter.com/larkspur"],
    "https://www.tiktok.com/@larkspur": ["tiktok.com/larkspur"],
    "linkedin.com/company/larkspur": ["linkedin.com/larkspur"],
    "a-lark.blogspot.co.uk/2020/01/a.html": ["a-lark.blogspot.co.uk"],
    "b-lark.blogspot.co.uk": ["b-lark.blogspot.co.uk"],
    "www.larkspur.wordpress.com/menu": ["larkspur.wordpress.com"],
    "https://order.toasttab.com/online/larkspur": ["toasttab.com/online/larkspur"],
    "https://order.toasttab.com/": [],
    "deliveroo.co.uk/menu/york/lark?utm_source=x": ["deliveroo.co.uk/menu/york/lark"],
    "https://maps.google.com/?cid=123": ["google.com/?id=123"],
    "https://www.google.de/maps?q=larkspur": [],
    "https://www.yelp.com/c/york/cafes?page=2": [],
    "ann@larkspur.wordpress.com": [],
}


def test_a_platform_counts_only_by_the_page_that_a_business_has_on_it():
    assert values_by_cell("url", PAGES) == PAGES
    pages = {page: [page] for found in PAGES.values() for page in found}
    assert values_by_cell("url", pages) == pages  # as an `ignore` from the report has them


def test_ignoring_a_platform_ignores_its_pages_and_ignoring_a_page_only_that():
    urls = ["facebook.com/lark", "facebook.com/quill", "lark.wordpress.com", "x.com/lark"]
    fixes = [("ignore", None, None, "facebook.com/lark"), ("ignore", None, "url", "wordpress.com")]
    assert usable_values(cleaned({"url": urls}, fixes)) == [[], [urls[1]], [], [urls[3]]]


def test_every_rule_of_the_suffix_list_is_read_as_tldextract_reads_it():
    extract = TLDExtract(suffix_list_urls=(), cache_dir=None, include_psl_private_domains=True)
    rules = {rule.lstrip("!").replace("*", "any") for rule in extract.tlds}
    rules |= {rule[2:] for rule in extract.tlds if rule.startswith("*.")}
    hosts = [before + rule for rule in sorted(rules) for before in ("", "lark.", "a.lark.")]
    db = cleaned({"url": hosts})
    rows = db.execute("SELECT value, discarded FROM cleaned_values ORDER BY rec").fetchall()
    differing = []
    for host, (value, discarded) in zip(hosts, rows, strict=True):
        plain = host if host.isascii() else idna.encode(host, uts46=True).decode()
        expected = extract(plain).top_domain_under_public_suffix
        if value != expected if expected else not discarded:
            differing.append((host, value, expected))
    assert not differing
