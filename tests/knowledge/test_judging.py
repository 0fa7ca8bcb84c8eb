"""What a reader would say of names, with the shipped knowledge."""

import itertools

import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grouplink_core import link, linkage
from grouplink_core.knowledge.shipped import FOLDER
from grouplink_core.text.spans import name_keys, spans
from tests.evidence.support import WORDS

TOWNS = ["Austin", "Tampa", "Fresno", "Toledo", "Reno", "Tulsa", "Akron"]


def shops(names, towns=TOWNS, **columns):
    places = [
        (f"{n + 1} Oak St", town)
        for n, town in enumerate(itertools.islice(itertools.cycle(towns), len(names)))
    ]
    return pd.DataFrame(places, columns=["address", "city"]).assign(name=names, **columns)


def groups(frame, **config):
    """The size of each group, by its name."""
    found = link(frame, {"preset": "chains", **config}).dropna(subset="group_id")
    return sorted(
        found.groupby("group_id")
        .agg({"group_name": "first", "name": "size"})
        .itertuples(index=False, name=None)
    )


def test_the_tables_are_small_and_credited():
    assert sum(file.stat().st_size for file in FOLDER.iterdir()) <= 8_000_000
    credits = (FOLDER / "CREDITS.md").read_text("utf-8")
    assert all(name in credits for name in ("name-suggestion-index", "GeoNames", "wordfreq"))


def test_known_brands_are_found_from_two_rows_with_their_formats_and_names():
    names = ["Starbucks", "Starbucks Coffee #12", "Hotel Sheraton", "Sheraton Grand Riverwalk"]
    names += [
        "PAPA JOHNS 4410",
        "Papa John's Pizza",
        "Papa Murphy's",
        "Walmart",
        "Walmart Supercenter",
    ]
    assert groups(shops(names)) == [
        ("Papa John's", 2),
        ("Sheraton", 2),
        ("Starbucks", 2),
        ("Walmart", 2),
    ]


def test_a_lone_row_has_its_brand_and_a_look_alike_has_none():
    names = [
        "Shell",
        "Hyatt Regency Tampa",
        "Shell Beach Dental",
        "Buffaloe Lanes",
        "Captain Ville",
    ]
    names += ["Target Pest Control", "Lucky Deli"]
    found = link(shops(names), details=True)
    assert found.brand_id.notna().tolist() == [True] * 2 + [False] * 5


def test_aliases_in_two_scripts_are_one_brand():
    assert [size for _, size in groups(shops(["スターバックス", "Starbucks"], ["東京"]))] == [2]


@pytest.mark.parametrize("name", ["Blue Heron", "Kiwi Cafe"])
def test_a_chain_whose_name_begins_like_a_known_brand_keeps_its_own(name):
    website = name.lower().replace(" ", "") + ".com"
    assert groups(shops([f"{name} {town}" for town in TOWNS], url=website)) == [(name, 7)]


@pytest.mark.parametrize(
    ("pattern", "towns"),
    [
        ("POSTO DE GASOLINA {}", ["Campinas", "Sorocaba", "Santos"]),
        ("Банкомат, {}", ["Москва"]),
        ("Ecole primaire {}", ["Nantes", "Rennes", "Angers"]),
        ("Toledo {}", ["Toledo"]),
    ],
)
def test_a_trade_or_a_place_is_no_chain(pattern, towns):
    names = [pattern.format(word) for word in WORDS[:30]] + [pattern.format("").strip(" ,")] * 9
    assert groups(shops(names, towns)) == []


def test_brands_behind_a_trade_are_chains_of_their_own():
    names = [f"Банкомат, {bank}" for bank in ("Вестмарк", "Долтекс", "Ругобел") for _ in range(8)]
    assert [size for _, size in groups(shops(names, ["Москва"]))] == [8, 8, 8]


def test_a_prefix_that_divides_into_two_chains_is_none_and_one_before_places_is_one():
    rivals = [f"Nono {rest} #{n}" for rest in ("Gavrel's", "Tuskin") for n in range(100, 120)]
    spread = [f"Vexa {word}" for word in WORDS[:40]]
    assert groups(shops(rivals + spread, WORDS[:40])) == [
        ("Nono Gavrel's", 20),
        ("Nono Tuskin", 20),
        ("Vexa", 40),
    ]


def test_a_name_never_ends_with_a_link_or_the_letter_of_a_store_number():
    names = [f"Brigs At {word}" for word in WORDS[:7]] + [
        f"Ostrel T-{n}" for n in range(1200, 1207)
    ]
    assert groups(shops(names, WORDS[:7])) == [("Brigs", 7), ("Ostrel", 7)]


def test_an_inspectors_domain_on_every_row_ties_nobody():
    names = [f"{word} Grill" for word in WORDS[:60]] + ["Ostrel Deli", "Vendrix Cafe"] * 9
    assert groups(shops(names, email="office@northshire.org")) == [
        ("Ostrel Deli", 9),
        ("Vendrix Cafe", 9),
    ]


def test_a_users_own_list_is_obeyed_with_only_coordinates():
    hotels = pd.DataFrame({"name": [f"Halden {word} Resort" for word in WORDS[:3]]})
    hotels = hotels.assign(latitude=[21.3, 48.8, -33.9], longitude=[-157.8, 2.3, 151.2])
    found = link(hotels, details=True, brands=pd.DataFrame({"name": ["Halden"]}))
    assert found.brand_id.tolist() == ["Halden"] * 3


def test_without_knowledge_only_the_input_counts():
    found = link(shops(["Starbucks", "スターバックス"]), {"knowledge": False}, details=True)
    assert found.brand_id.isna().all()
    assert found.group_id.isna().all()


def test_explain_names_the_fact():
    frame = shops(["Starbucks", "Starbucks Coffee", "Barber Shop", "Barber Shop"], id=list("abcd"))
    result = linkage(frame)
    assert "known brand starbucks" in str(result.explain("a")).lower()
    assert "only words for a trade" in str(result.explain("c"))


@settings(derandomize=True, max_examples=50, deadline=None)
@given(
    st.lists(
        st.text("abo1 東ス치", max_size=12).map(lambda text: " ".join(text.split())), min_size=1
    )
)
def test_a_spans_key_is_that_of_its_text(names):
    for name, found in zip(names, spans(pa.array(names)).to_pylist(), strict=True):
        texts = [name[span["first"] - 1 : span["last"]] for span in found]
        assert (name in texts) == bool(name)
        if texts:
            assert name_keys(pa.array(texts)).to_pylist() == [span["key"] for span in found]
