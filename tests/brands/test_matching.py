import pandas as pd
import pytest

from grouplink_core import link
from tests.brands.support import linked, write_package


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return write_package(tmp_path_factory.mktemp("index"))[1]


def test_a_record_that_is_alone_gets_its_brand(index):
    found = linked(["Mobla Wembley", "Moa Books"], "name", index)
    assert found.brand_id.tolist() == ["Q1", None]
    assert found.group_id.tolist() == [None, None]


def test_a_name_counts_only_in_the_right_country_and_trade(index):
    cases = {
        ("MOBLA", "GB", None, None): "Q1",
        ("Moebelhus Ltd", "Sweden", None, None): "Q1",
        ("モブラ", None, None, None): "Q1",
        ("Mobla", "US", None, None): None,
        ("Mobla", "GB", "dentist", None): None,
        ("Conch Beach Dental", "US", None, None): None,
        ("Conch Bank Street", "US", "gas_station", None): "Q2",
        ("Tankstelle Conch", "DE", "fuel", None): "Q2",
        ("Conchita", "US", None, None): None,
        ("Koop", "CH", None, None): "Q7",
        ("Koop", "IT", None, None): "Q8",
        ("Zorblat", "US", None, "TX"): "zorblat-us-tx.geojson",
        ("Bazaar", "US", None, None): None,
        ("Postalia", "US", None, None): None,
        ("Quadrangle Leeds", "GB", None, None): "Q4",
        ("Quadrangle Express Leeds", "GB", None, None): "Q4",
    }
    found = linked(list(cases), "name country category region", index)
    assert dict(zip(cases, found.brand_id, strict=True)) == cases


def test_a_brand_of_another_region_and_one_of_two_are_not_given(index):
    found = linked([("Zorblat", "US", "ME"), ("Koop", None, None)], "name country region", index)
    assert found.brand_id.tolist() == [None, None]


def test_aliases_make_one_group_with_the_lists_spelling(index):
    found = linked(["MOBLA Wembley", "moebelhus", "Moa Books"], "name", index)
    assert found.group_name.tolist() == ["MÖBLA", "MÖBLA", "Moa Books"]
    assert found.group_size.tolist() == [2, 2, 1]


def test_brands_on_one_domain_are_groups_of_one_parent(index):
    towns = ["Leeds", "York", "Bath", "Hull", "Derby"]
    names = [f"{brand} {town}" for brand in ("Vestry", "Quadrangle") for town in towns]
    names += ["Alpenrose", "Belvoir", "Cygnet", "Dunmore"]
    rows = [(name, f"https://www.grandhost.com/{n}") for n, name in enumerate(names)]
    for source in (index, index.parent / "package/dist/json/nsi.json"):
        found = linked(rows, "name url", source)
        assert found.brand_id.tolist() == ["Q3"] * 5 + ["Q4"] * 5 + [None] * 4
        assert found.group_size.tolist()[:10] == [5] * 10
        assert set(found.parent_id) == {"grandhost.com"}


def test_a_generic_name_is_no_chain():
    rows = [(f"Golden Dragon #{n}", "restaurant") for n in range(12)]
    rows += [(f"Silver Newt #{n}", "restaurant") for n in range(12)]
    assert linked(rows, "name category", None, knowledge=False).group_size.tolist() == [12] * 24
    assert linked(rows, "name category", None).group_size.tolist() == [1] * 12 + [12] * 12


def test_a_table_gives_ids_domains_and_parents_and_outranks_the_index(index):
    own = pd.DataFrame(
        [
            ("M", "Mobla", None, "Holdco"),
            ("H", "Holdco", None, None),
            ("B", "Bolt", "bolt.com", None),
        ],
        columns=["id", "name", "domains", "parent"],
    )
    rows = [("Mobla York", None), ("Mobla Bath", None), ("Moebelhus", None)]
    rows += [("The Depot", "shop.bolt.com"), ("Bolt Street Dental", None), ("Conch", None)]
    found = linked(rows, "name url", [index, own])
    assert found.brand_id.tolist() == ["M", "M", "M", "B", None, "Q2"]
    assert found.parent_id.tolist() == ["H", "H", "H", None, None, None]


def test_the_chains_of_a_large_file_label_a_small_one():
    names = [f"{brand} #{n}" for brand in ("Kiwi Cafe", "Moa Books") for n in range(12)]
    large, chains = link(pd.DataFrame({"name": names}), chains=True)
    small = linked(["Moa Books Nelson", "KIWI CAFE", "Kiwi Plumbing"], "name", chains)
    assert small.brand_id.tolist() == [large.group_id[12], large.group_id[0], None]


def test_a_list_that_cannot_be_used_is_said_to_be(index, caplog):
    assert linked(["Mobla"], "name", index, method="paper").brand_id.tolist() == [None]
    assert "known brands were not used" in caplog.text
