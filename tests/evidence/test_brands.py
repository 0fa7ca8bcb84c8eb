"""Which names link their carriers."""

import pandas as pd
import pytest

from grouplink_core import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect, scalar
from tests.evidence.support import WORDS, assert_right, independents, outcome, person, shop


def _chain(name="Larkspur", url="larkspur.com", stores=12, **cells):
    return [shop("a", name, url, **cells) for _ in range(stores)]


def test_branches_called_brand_plus_place_join_without_a_domain():
    rows = [
        shop("a", f"Larkspur {w}", "larkspur.com" if w in WORDS[:4] else None) for w in WORDS[:8]
    ]
    assert_right(rows)


def test_store_numbers_and_joined_words_are_one_brand():
    rows = _chain("Blue Heron", "blueheron.com", 4)
    assert outcome([*rows, shop("a", "BLUEHERON #12"), shop("a", "Blue-Heron, Inc.")]).right


def test_a_brand_in_a_script_without_spaces():
    rows = [shop("a", f"青葉屋{town}店", "aobaya.jp") for town in "東西南北中上下新本大小山"]
    assert outcome([*rows, shop("a", "青葉屋川店"), shop(None, "赤松堂川店")]).right


def test_one_typo_in_a_long_brand_is_a_misspelling():
    rows = _chain("Larkspur Garden", "larkspurgarden.com")
    assert_right([*rows, shop("a", "Larspur Garden")])


def test_a_typo_of_any_kind_is_found_anywhere_inside_the_name():
    name, typos = "Larkspurgarden", []
    for at in range(2, len(name) - 4):
        before, here, after = name[:at], name[at], name[at + 1 :]
        typos += [before + after, f"{before}x{after}", f"{before}x{here}{after}"]
        typos.append(before + after[0] + here + after[1:])
    rows = _chain(name, "larkspurgarden.com") + [shop("a", typo) for typo in typos]
    assert outcome([*rows, shop(None, "Larxspurgaxden")]).right


@pytest.mark.parametrize(
    "name", ["J Larkspur Garden", "Larkspur Garden X", "Larkspur Barbecue", "Oeland Larkspur"]
)
def test_a_typo_is_found_however_the_name_begins_and_ends(name):
    typo = name.replace("Larkspur", "Larspur")
    assert_right([*_chain(name, "larkspurgarden.com"), shop("a", typo)])


@pytest.mark.parametrize("name", ["青葉市立{}山総合病院", "アオバ{}山メディカルケア"])
def test_another_han_character_is_another_word_and_no_typo(name):
    rows = [*_chain(name.format("東"), "aoba.jp"), shop(None, name.format("西"))]
    db = connect()
    read_frame(db, pd.DataFrame([cells for _, cells in rows]), Config())
    run_stages(db, Config())
    tied = "SELECT count(*) FROM evidence WHERE rec = 12 AND kind = 'brand' AND value = $1"
    assert scalar(db, tied, scalar(db, "SELECT name FROM cleaned_records WHERE rec = 0")) == 0


def test_a_brand_has_a_domain_in_each_country():
    rows = _chain(stores=4) + _chain(url="larkspur-hellas.gr", stores=3, location="Attica")
    assert_right(rows)


def test_a_branch_may_have_a_site_of_its_own():
    rows = [shop("a", f"Larkspur {word} Clinic", "larkspur.org") for word in WORDS[:4]]
    rows += [shop("a", f"Larkspur {word} Clinic", f"{word}clinic.org") for word in WORDS[4:8]]
    assert_right(rows)


def test_a_popular_name_whose_holders_have_their_own_domains_is_no_brand():
    rows = [shop(None, "Village Chemist", f"{word}.com", word) for word in WORDS[:5]]
    rows += [shop(None, "Village Chemist", None, word) for word in WORDS[5:20]]
    assert outcome(rows).found == []


def test_a_popular_first_word_is_no_brand():
    rows = independents(30, "Hotel {}") + [shop(None, f"Hotel {word}") for word in WORDS[:30]]
    assert outcome(rows).found == []


def test_a_house_number_is_no_brand():
    rows = [shop("a", f"100 {word} Street", "larkspur.com") for word in WORDS[:12]]
    assert outcome([*rows, shop(None, "100 Acre Wood")]).right


def test_many_holders_of_a_name_with_no_domains_are_a_chain():
    rows = [shop("a", "Swift Goods", location=word) for word in WORDS[:12]]
    others = [shop(None, f"{word} Goods") for word in WORDS[:25]]
    assert_right(rows + others)


def test_two_holders_of_a_distinctive_name_are_a_chain():
    rows = [shop("a", "Zanzibella", location=place) for place in ("North", "South")]
    assert_right(rows + independents(5))


def test_a_plain_name_links_within_one_location_only():
    rows = [shop("a", "Miller Goods", location="Hamlet")] * 5
    rows += [shop(None, "Miller Goods", location=place) for place in ("Port", "Dale", "Moor")]
    # Among a few dozen rows, so many of one name are more than chance wherever they are.
    others = [
        shop(None, f"{word}{ending} Goods", f"{word}{ending}.com", WORDS[place % 40])
        for place, word in enumerate(WORDS)
        for ending in ("", "a", "el", "ion", "ski", "us")
    ]
    assert_right(rows + others)


def test_leading_words_that_lack_the_domains_their_neighbours_have_are_a_brand():
    rows = [shop("a", f"Larkspur {word}") for word in WORDS[:30]]
    assert_right(rows + independents(40))


def test_names_that_only_labels_can_vouch_for_link_when_switched_on():
    rows = [shop("a", "Red Lion", f"{word}.com", word) for word in WORDS[:3]]
    assert outcome(rows).found == []
    assert outcome(rows, evidence={"equal_names": True}).right
    rows = [shop("a", f"Saint Ebba {word}", f"{word}.org") for word in WORDS[:3]]
    assert outcome(rows).found == []
    assert outcome(rows, evidence={"local_words": 2}).right


def test_subdomains_acronyms_and_private_addresses_of_one_organisation():
    rows = [
        person("a", "Northgate Institute of Optics", "a@cs.nio.edu"),
        person("a", "Northgate Institute of Optics", "e@optics.nio.edu"),
        person("a", "Northgate Institute of Optics", "f@nio.edu"),
        person("a", "Physics Department, NIO", "b@nio.edu"),
        person("a", "Northgate Institute of Optics", "c@gmail.com"),
        person(None, "Quillon Systems", "d@gmail.com"),
    ]
    assert outcome(rows).right
    assert outcome(rows[1:]).right


def test_a_unit_with_its_own_mail_server_stays_with_its_organisation():
    rows = [person("a", "Larkspur Networks", "a@larkspur.com") for _ in range(3)]
    rows += [person("a", "Larkspur Networks", "b@larkspurnetworks.com") for _ in range(3)]
    assert_right(rows)


def test_equal_office_names_under_different_parents_stay_apart():
    rows = []
    for parent in ("fisheries", "railways", "mines"):
        rows.append(person(parent, "Office of the Auditor", f"audit@{parent}.gov"))
        rows.append(person(parent, f"Ministry of {parent}", f"desk@{parent}.gov"))
    assert outcome(rows).right
