import re

import pytest

from grouplink_core.config import Config
from grouplink_core.identity import GROUPS_STAGE, check_groups, list_chains
from tests.identity.support import as_partition, clustered, group_ids, grouped, ids, partition

A, B = ids("a", 4), ids("b", 3)


def name_of(names, evidence=(), **options):
    held = [(r, "x", kind, value, "owned", 1) for kind, value in evidence for r in A]
    db = grouped([A], names=dict(zip(A, names, strict=True)), evidence=held, **options)
    [(name,)] = db.execute("SELECT DISTINCT group_name FROM groups").fetchall()
    return name


def test_ids_come_from_content_and_are_text_to_a_spreadsheet():
    first = group_ids(grouped([A, B], ["x"]))
    assert first == group_ids(grouped([B[::-1], A[::-1]], ["x"]))
    assert first["x"] is None
    assert re.fullmatch("g[0-9a-f]{16}", first["a0"])


def test_a_group_takes_its_most_common_name_as_spelled():
    assert name_of(["ZEBRA CAFÉ", "Zebra Café ", "Aardvark", "Zebra"]) == "Zebra Café"


def test_branches_with_different_names_take_the_brand_as_spelled():
    names = ["Noël's Deli - King St", "Noël's Deli, Leeds", "Noël's Deli - York", "NOELS DELI 4"]
    assert name_of(names, [("brand", "noels deli"), ("domain", "nd.example")]) == "Noël's Deli"


def test_a_large_chain_is_not_named_in_capitals_because_they_sort_first():
    stores = ids("s", 90)
    names = {r: f"{'Elm Deli' if n % 3 else 'ELM DELI'} #{n}" for n, r in enumerate(stores)}
    held = [(r, "x", "brand", "elm deli", "owned", 1) for r in stores]
    db = grouped([stores], names=names, evidence=held)
    assert db.execute("SELECT DISTINCT group_name FROM groups").fetchall() == [("Elm Deli",)]


def test_with_no_brand_the_owned_domain_names_the_group():
    assert name_of(["Crown", "Swan", "Bell", None], [("domain", "inns.example")]) == "inns.example"


def test_a_brand_that_no_name_spells_is_never_shown_in_its_cleaned_form():
    names = ["Knight Elm Chemist", "Knight Oak Chemist", "Knight Ash Chemist", "Knight Yew Chemist"]
    brand = ("brand", "knightchemist")
    assert name_of(names, [brand, ("domain", "knight.example")]) == "knight.example"
    assert name_of(names, [brand]) in names


def test_the_name_follows_the_last_set_fix():
    fixes = [("set", r, "name", name) for name in ("Wrong", "Right") for r in A[:3]]
    assert name_of(["Old"] * 4, value_fixes=fixes) == "Right"


def test_a_lone_row_has_its_own_name_tidied_or_its_known_brand():
    names = {"x": "  Moa   Books #12", "y": "KIWI CAFE LEEDS", "z": None, "w": "MOA BOOKS"}
    db = clustered([], "xyz", names=names, copies={"w": "x"})
    db.execute("INSERT INTO brand_matches VALUES (1, 'Q1', 'Kiwi Café', NULL)")
    GROUPS_STAGE.run(db, Config())
    assert db.execute("SELECT group_id, group_name FROM groups ORDER BY rec").fetchall() == [
        (None, "Moa Books"), (None, "Kiwi Café"), (None, None), (None, "Moa Books"),
    ]  # fmt: skip


def test_a_dropped_row_has_no_name():
    db = clustered([], "xy", value_fixes=[("drop", "x", None, None)])
    db.execute("DELETE FROM cleaned_records WHERE rec = 0")
    GROUPS_STAGE.run(db, Config())
    assert db.execute("SELECT group_name FROM groups ORDER BY rec").fetchall() == [
        (None,),
        ("Shop",),
    ]


def test_a_company_with_one_row_is_a_group_and_a_row_with_no_name_is_in_none():
    names = {"x": "Moa Books", "z": None, "a0": None}
    db = grouped([A], "xz", names=names, preset="companies")
    assert partition(db) == as_partition(A[1:], "x")
    assert all(check.passed for check in check_groups(db))
    list_chains(db)
    listed = db.execute("SELECT group_name, sites, records FROM chains").fetchall()
    assert listed == [("Shop", None, 3), ("Moa Books", None, 1)]


def suspects(evidence, **options):
    db = grouped([A, B], ["x", "y"], evidence=evidence, **options)
    owner = {group_id: r[0] for r, group_id in group_ids(db).items() if group_id}
    rows = db.execute("FROM suspect_values").fetchall()
    return [(r, column, value, owner.get(group_id)) for r, column, value, group_id in rows]


def test_a_suspect_value_leads_to_the_group_that_it_belongs_to():
    evidence = [(r, "url", "domain", "a.example", "owned", 1) for r in A] + [
        ("b0", "mail", "domain", "a.example", "suspect", None),
        ("b1", "phone", "phone", "555", "suspect", None),
        ("x", "phone", "phone", "555", "named", None),
        ("b2", "name", "brand", "acme", "suspect", None),
    ]
    assert suspects(evidence) == [("b0", "mail", "a.example", "a"), ("b1", "phone", "555", None)]
    assert suspects(evidence, fixes=["together a0 b0"]) == [("b1", "phone", "555", None)]


def test_an_accepted_value_is_suspect_where_it_bridges():
    evidence = [
        *((r, "phone", "phone", "555", "named", 1) for r in [*A, "b0", "x"]),
        *((r, "phone", "phone", "777", "named", 2) for r in ["a0", "b1"]),
        *((r, "phone", "phone", "888", "named", 3) for r in ["a0", "x", "y"]),
        *((r, "name", "brand", "acme", "owned", 4) for r in [*A, "b2"]),
    ]
    assert suspects(evidence) == [("b0", "phone", "555", "a"), ("x", "phone", "555", "a")]


def test_no_records_are_a_result():
    db = grouped([])
    assert group_ids(db) == {}
    assert all(check.passed for check in check_groups(db))


@pytest.mark.parametrize(
    ("damage", "failing"),
    [
        ("DELETE FROM groups WHERE record_id = 'x'", "every_record_once"),
        ("INSERT INTO groups FROM groups WHERE record_id = 'x'", "every_record_once"),
        ("UPDATE groups SET record_id = 'y' WHERE record_id = 'x'", "every_record_once"),
        ("INSERT INTO cores VALUES (0, 1, 2), (0, 3, 2)", "cores_disjoint"),
        (
            "INSERT INTO link_fixes VALUES (0, '', 'together', 'a0', 'b0', NULL, NULL, NULL, NULL)",
            "fixes_honoured",
        ),
        (
            "INSERT INTO link_fixes VALUES (0, '', 'together', 'x', 'b0', NULL, NULL, NULL, NULL)",
            "fixes_honoured",
        ),
        (
            "INSERT INTO link_fixes VALUES (0, '', 'apart', 'a0', 'a1', NULL, NULL, NULL, NULL)",
            "fixes_honoured",
        ),
        (
            "INSERT INTO link_fixes VALUES (0, '', 'alone', 'a0', NULL, NULL, NULL, NULL, NULL)",
            "fixes_honoured",
        ),
        (
            "INSERT INTO value_fixes VALUES (0, 'p', 'drop', 'a0', NULL, NULL, NULL)",
            "fixes_honoured",
        ),
        ("UPDATE groups SET group_id = 'one' WHERE group_id NOT NULL", "groups_consistent"),
    ],
)
def test_each_check_catches_its_fault(damage, failing):
    db = grouped([A, B], ["x"])
    db.execute(damage)
    assert [check.name for check in check_groups(db) if not check.passed] == [failing]
