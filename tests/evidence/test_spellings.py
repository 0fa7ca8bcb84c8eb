"""The preset `companies`, on rows whose groups any reader would agree with."""

import pandas as pd
import pytest

from grouplink_core import link
from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect, scalar
from tests.evidence.support import WORDS
from training.made_up.payments import payments

ONE_COMPANY = [
    ("Bienvenida Gavil SL", "BIENVENIDA GAVIL, S.L.", "BienvenidaGavil"),
    ("Kestrelon Engineering", "Kestrelon Enginering", "Kestrelon Engineerign"),
    ("Marlowick Timber", "Narlowick Timber"),
    ("Zentrava International Management", "Zentrava Intl Mgmt"),
    ("Hotel Quorndale", "Quorndale Hotel"),
    ("Pellamore Office Furniture", "PELLAMORE OFFICE FURNI"),
    ("Brindlewax Stores", "Brindlewax Stores 231", "Brindlewax Stores Leeds"),
    ("ООО Стройтехмонтаж Зарема", "Стройтехмонтж Зарема"),
    ("Καλλιμάρης Μεταφορές", "Μεταφορές Καλλιμάρης"),
    ("株式会社雲雀精機", "雲雀精機(株)"),
]
TWO_COMPANIES = [
    ("Ashford Primary School", "Belford Primary School"),
    ("Dorvane Plumbing Services", "Hulcott Plumbing Services"),
    ("Mary Walker", "John Walker"),
    ("Total Lighting Controls", "Total Plumbing Services"),
    ("Canadian Nurses Association", "Canadian Museum Association"),
    ("Fescusbe Batamo", "Fescusla Burbenk"),
    ("University of Leeds", "University of York"),
    ("Harbour Estates 1", "Harbour Estates 2"),
    ("兵庫県産業振興協会", "福岡県産業振興協会"),
    ("中村商事", "今村商事"),
]


def groups(names, numbers=None, **settings):
    """The rows of each group, by their places."""
    frame = pd.DataFrame({"supplier": names, "vat": numbers})
    columns = {"vat": "company_id"} if numbers else {}
    linked = link(frame, Config(preset="companies", columns=columns, **settings))
    return sorted(list(rows) for rows in linked.groupby("group_id").indices.values())


def linked_tables(frame, **settings):
    db, config = connect(), Config(preset="companies", **settings)
    read_frame(db, frame, config)
    run_stages(db, config)
    return db


@pytest.fixture(scope="module")
def group_of():
    names = [name for case in ONE_COMPANY + TWO_COMPANIES for name in case]
    return {names[place]: rows[0] for rows in groups(names) for place in rows}


@pytest.mark.parametrize("names", ONE_COMPANY, ids=lambda names: names[-1])
def test_the_spellings_of_one_company_are_a_group(group_of, names):
    assert {name for name in group_of if group_of[name] == group_of[names[0]]} == set(names)


@pytest.mark.parametrize("names", TWO_COMPANIES, ids=lambda names: names[-1])
def test_like_names_of_two_companies_stay_apart(group_of, names):
    assert group_of[names[0]] != group_of[names[1]]


def test_a_spelling_counts_once_however_many_rows_have_it():
    db = linked_tables(pd.DataFrame({"supplier": ["Marlowick Timber", "Narlowick Timber"] * 50}))
    ties = db.execute("SELECT kind, value, verdict FROM evidence").fetchall()
    assert ties == [("spelling", "marlowick timber ~ narlowick timber", "owned")] * 2
    assert scalar(db, "SELECT len(reasons_for) FROM tie_reasons") > 0


def test_a_refused_pair_is_recorded_for_review():
    frame = pd.DataFrame({"supplier": ["Marlowick Timber", "Narlowick Timber"]})
    db = linked_tables(frame, evidence={"likely": 0.9999})
    assert db.execute("SELECT verdict, clique FROM evidence").fetchall() == [("unlikely", None)] * 2


def test_equal_company_ids_are_one_group_whatever_the_names():
    names = ["Old Mill", "Zentrava", "Zentrava", "Hulcott", "Dorvane"]
    assert groups(names, ["B-012", "b012", None, "0077", "77"]) == [[0, 1, 2], [3, 4]]


def test_different_company_ids_are_never_one_group():
    assert groups(["Zentrava", "Zentrava", "Zentrava", "Zentrava"], ["1", "2", "2", None]) == [
        [0],
        [1, 2, 3],
    ]


def test_spellings_without_an_id_do_not_join_two_that_have_one():
    names = [f"Kestrelon Engineering{ending}" for ending in ("", "s", " Work", " Works", " Wks")]
    assert groups(names) == [[0, 1, 2, 3, 4]]
    found = groups(names, ["11", None, None, "22", None])
    assert [len({0, 3} & set(rows)) for rows in found] == [1, 1]


@pytest.mark.parametrize("placeholder", ["0", "000000000", "n/a"])
def test_a_placeholder_is_no_company_id(placeholder):
    assert groups(["Hulcott", "Dorvane"], [placeholder] * 2) == [[0], [1]]


def test_a_common_column_keeps_spellings_apart():
    frame = pd.DataFrame(
        {"supplier": ["Marlowick Timber", "Narlowick Timber"] * 2, "client": ["a", "a", "b", "b"]}
    )
    ids = link(frame, Config(preset="companies", columns={"client": "common"}))["group_id"]
    assert ids[0] == ids[1] != ids[2] == ids[3]


def test_thousands_of_like_spellings_have_few_ties_each():
    names = ["Brindlewax", *(f"Brindlewax {one} {two}" for one in WORDS[:50] for two in WORDS[:40])]
    db = linked_tables(pd.DataFrame({"supplier": names}))
    assert 0 < scalar(db, "SELECT count(*) FROM evidence") < 30 * len(names)
    assert scalar(db, "SELECT max(len(cliques)) FROM simplified_index") <= 4


def test_groups_depend_on_neither_the_order_of_rows_nor_the_workers():
    frame = payments(2).drop(columns="group").reset_index(names="id")
    expected = link(frame, Config(preset="companies"))
    assert 1 < expected["group_size"].max() < len(frame) / 2
    shuffled = frame.sample(frac=1, random_state=1)
    found = link(shuffled, Config(preset="companies", run={"workers": 2}))
    pd.testing.assert_frame_equal(found.sort_values("id").reset_index(drop=True), expected)


def test_a_known_brand_joins_its_shops_and_needs_the_knowledge():
    names = ["Holiday Inn", "Holiday Inn Quorndale", "Holiday Inn Marlowick", "Hulcott Timber"]
    frame = pd.DataFrame({"supplier": names})
    linked = link(frame, Config(preset="companies"), details=True)
    assert linked["group_size"].tolist() == [3, 3, 3, 1]
    assert linked["brand_id"].notna().tolist() == [True, True, True, False]
    without = link(frame, Config(preset="companies", knowledge=False), details=True)
    assert without["brand_id"].isna().all()


def test_a_company_is_named_without_what_a_bank_put_around_it():
    names = ["PAYPAL *KESTRELON", "WWW.KESTRELON.CO.UK", "Hulcott Timber Ltd"]
    linked = link(pd.DataFrame({"supplier": names}), Config(preset="companies"))
    assert linked["group_name"].tolist() == ["KESTRELON", "KESTRELON", "Hulcott Timber Ltd"]


def test_a_town_of_the_input_is_no_shared_word():
    names = [f"{town} {trade}" for town in WORDS[::30] for trade in ("Diner", "Salon", "Florist")]
    frame = pd.DataFrame({"merchant": names, "city": [name.split()[0] for name in names]})
    assert link(frame, Config(preset="companies"))["group_size"].max() == 1


def test_the_buyers_area_of_work_is_no_town():
    frame = pd.DataFrame({"Supplier": WORDS[:40], "Amount": range(40)})
    frame["Expense Area"] = ["Digital", "Estates", "Legal", "Skills"] * 10
    frame["Supplier Post Code"] = "LS1 4AP"
    assert scalar(linked_tables(frame), "SELECT count(city) FROM cleaned_places") == 0
