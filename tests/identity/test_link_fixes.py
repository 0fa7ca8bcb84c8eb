import random

import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import check_groups, check_link_fixes, unmatched_fixes
from tests.identity.support import as_partition, clustered, grouped, ids, partition

A, B, C = ids("a", 5), ids("b", 3), ids("c", 2)


def row(db, record_id):
    query = "SELECT group_size, role, similarity FROM groups WHERE record_id = ?"
    return db.execute(query, [record_id]).fetchone()


def test_together_joins_whole_groups_and_keeps_their_roles():
    db = grouped([A, B, C], fixes=["together a1 b2"])
    assert partition(db) == as_partition(A + B, C)
    assert row(db, "b0") == (8, "core", 0.9)


def test_a_record_held_only_by_a_fix_is_a_satellite_with_no_similarity():
    db = grouped([A], ["x", "y", "z"], fixes=["together x a0", "together y z"])
    assert partition(db) == as_partition([*A, "x"], "yz")
    assert [row(db, r) for r in "xy"] == [(6, "satellite", None), (2, "satellite", None)]


def test_alone_takes_one_record_out_and_dissolves_a_pair():
    db = grouped([A, C], fixes=["alone a0", "alone c0"])
    assert partition(db) == as_partition(A[1:])
    assert row(db, "a0") == row(db, "c1") == (1, "alone", None)


@pytest.mark.parametrize("fix", ["apart a0 b0", "apart b2 a4", "apart a4 b1", "apart a2 b0"])
def test_one_apart_repairs_two_merged_chains_whichever_records_it_names(fix):
    # Every name differs, a4 hangs on by one link, and a2 and b0 bridge the chains.
    links = [A[:4], ["a3", "a4"], B, ["b0", "b1"], ["a2", "b0"]]
    db = grouped([A + B], names={r: r for r in A + B}, links=links, fixes=[fix])
    assert partition(db) == as_partition(A, B)


@pytest.mark.parametrize("fix", ["apart x a0", "apart a0 x"])
def test_apart_from_a_namesake_leaves_the_chain_whole(fix):
    db = grouped([[*A, "x"]], links=[A[:2]], fixes=[fix])
    assert partition(db) == as_partition(A)


def test_apart_never_breaks_a_together():
    db = grouped([A + B], links=[A, B], fixes=["apart a0 b0", "together a4 b0"])
    assert partition(db) == as_partition(A[:4], [*B, "a4"])


@pytest.mark.parametrize("seed", range(8))
def test_any_consistent_fixes_hold_whatever_the_order_of_rows(seed):
    rng = random.Random(seed)
    records = ids("r", 24)
    clusters = [records[:9], records[9:15], records[15:18]]
    links = [rng.sample(records, 3) for _ in range(8)]
    wanted = {r: rng.randrange(4) for r in records}
    fixes = [f"alone {r}" for r in records[::11]]
    for _ in range(12):
        one, other = rng.sample([r for r in records if r not in records[::11]], 2)
        fixes.append(f"{'together' if wanted[one] == wanted[other] else 'apart'} {one} {other}")
    db = grouped(clusters, records[18:], links=links, fixes=fixes)
    assert [check.detail for check in check_groups(db) if not check.passed] == []

    turned = [cluster[::-1] for cluster in clusters[::-1]]
    other = grouped(turned, records[:17:-1], links=links[::-1], fixes=fixes[::-1])
    rows = "SELECT * EXCLUDE rec FROM groups ORDER BY record_id"
    assert other.execute(rows).fetchall() == db.execute(rows).fetchall()


def test_a_contradiction_through_a_chain_names_just_its_rows_and_ids():
    fixes = ["together p q", "together q side", "together q r", "apart side r", "apart p x"]
    with pytest.raises(GrouplinkError) as refusal:
        check_link_fixes(clustered([A], fixes=fixes))
    assert str(refusal.value).splitlines()[1:-1] == [
        "  row 5: apart 'side' 'r'",
        "  row 3: together 'q' 'side'",
        "  row 4: together 'q' 'r'",
    ]


@pytest.mark.parametrize(
    ("fixes", "value_fixes", "place"),
    [
        (["together a0 b0"], [("drop", "a0", None, None)], "line 2: drop 'a0'"),
        (["apart a0 a0"], [], "row 2: apart 'a0' 'a0'"),
    ],
)
def test_the_stage_refuses_contradictions(fixes, value_fixes, place):
    with pytest.raises(GrouplinkError, match=place):
        grouped([A, B], fixes=fixes, value_fixes=value_fixes)


def test_fixes_that_match_nothing_are_reported_and_the_rest_hold():
    db = grouped(
        [A, B],
        fixes=["together a0 gone", "together a0 b0"],
        value_fixes=[
            ("set", "left", "name", "X"),
            ("ignore", None, None, "seen.example"),
            ("ignore", None, None, "unseen.example"),
            ("ignore", None, "name", "seen.example"),
        ],
    )
    db.execute("INSERT INTO cleaned_values (rec, fix) VALUES (0, 1)")
    assert partition(db) == as_partition(A + B)
    assert unmatched_fixes(db) == [
        "line 2: `set` has no effect here, as no record has the id 'left'.",
        "line 4: `ignore` has no effect here, as no record has the value 'unseen.example'.",
        "row 2: `together` has no effect here, as no record has the id 'gone'.",
    ]


def test_a_fix_on_a_column_that_is_not_in_use_is_reported_once():
    fixes = [("set", "a", "Name", "x"), ("set", "a", "name", "x"), ("ignore", None, "fone", "1")]
    assert unmatched_fixes(grouped(["ab"], value_fixes=fixes)) == [
        "line 2: `set` has no effect here, as 'Name' is not a column in use. Those are 'name'.",
        "line 4: `ignore` has no effect here, as 'fone' is not a column in use. Those are 'name'.",
    ]


def named(**groups):
    return {
        record: name.replace("_", " ") for name, records in groups.items() for record in records
    }


def test_a_name_goes_to_the_whole_group_and_the_later_one_wins():
    fixes = ["name a1 - - First", "together a0 b0", "name b2 - - The Second", "name x - - Nobody"]
    db = grouped([A, B, C], ["x"], fixes=fixes)
    names = dict(db.execute("SELECT record_id, group_name FROM groups").fetchall())
    assert {names[r] for r in A + B} == {"The Second"}
    assert (names["c0"], names["x"]) == ("Shop", "Shop")
    assert all(check.passed for check in check_groups(db))


@pytest.mark.parametrize(
    ("pattern", "gathered"),
    [("ALDI", "wx"), ("aldi *", "wxy"), ("aldi*", "wxyz"), ("* erskine", "y"), ("al", "")],
)
def test_gather_takes_the_lone_records_that_fit_and_no_other_group(pattern, gathered):
    names = {"w": "Aldi", "x": " Áldi!", "y": "Aldi - Erskine", "z": "Aldine", **named(Aldi=B)}
    db = grouped([A, B], "wxyz", names=names, fixes=[f"gather a0 - name {pattern}"])
    assert partition(db) == as_partition([*A, *gathered], B)


def test_gather_outlives_its_record():
    assert partition(grouped([A], "xy", fixes=["gather closed - name shop"])) == as_partition(
        A, "xy"
    )


def test_gather_leaves_a_record_that_another_fix_has_placed():
    db = grouped(
        [B],
        "vwxyz",
        fixes=["gather v - name shop", "alone w", "together x b0"],
        value_fixes=[("drop", "y", None, None)],
    )
    assert partition(db) == as_partition("vz", [*B, "x"])


def test_split_moves_exactly_what_it_names_or_describes():
    names = named(Coop=A, Coop_Food=B)
    db = grouped([A + B + C], names=names, fixes=["split b0 a0 name * food", "together b0 c1"])
    assert partition(db) == as_partition([*A, "c0"], [*B, "c1"])
    assert partition(grouped([A + B], names=names, fixes=["split b0 a0"])) == as_partition(
        A + B[1:]
    )


@pytest.mark.parametrize("fix", ["split closed a0 name food", "split b0 closed name food"])
def test_a_split_outlives_either_of_its_records(fix):
    db = grouped([A + B], names=named(Food=B), fixes=[fix])
    assert (partition(db), unmatched_fixes(db)) == (as_partition(A, B), [])


def test_a_part_that_was_split_off_can_join_another_group_or_fall_apart():
    names = named(Food=B + C)
    moved = grouped([A + B, C], names=names, fixes=["split b0 a0 name food", "together b0 c0"])
    assert partition(moved) == as_partition(A, B + C)
    fallen = grouped([A + B], names=names, fixes=["split b0 a0 name food", "dissolve b1"])
    assert partition(fallen) == as_partition(A)


def test_a_merged_group_can_be_split_another_way():
    names = named(Food=["a4", "b2"])
    db = grouped([A, B], names=names, fixes=["together a0 b0", "split b2 a0 name food"])
    assert partition(db) == as_partition(A[:4] + B[:2], ["a4", "b2"])


def test_dissolve_spares_only_what_a_together_holds():
    db = grouped([A, B], fixes=["dissolve closed a1", "together a2 a3"])
    assert (partition(db), unmatched_fixes(db)) == (as_partition(B, ["a2", "a3"]), [])
    assert row(db, "a0") == (1, "alone", None)


def test_confirm_changes_nothing():
    db = grouped([A, B], fixes=["confirm a0", "confirm a0 b0", "confirm gone - fone 1"])
    assert (partition(db), unmatched_fixes(db)) == (as_partition(A, B), [])


@pytest.mark.parametrize("seed", range(4))
def test_every_kind_of_fix_mixes_with_the_others_and_passes_the_checks(seed):
    rng = random.Random(seed)
    records = ids("r", 24)
    names = {r: rng.choice("PQR") for r in records}
    wanted = {r: rng.randrange(4) for r in records}
    fixes = [
        "alone r0",
        f"dissolve {rng.choice(records)}",
        f"gather {rng.choice(records)} - name P",
    ]
    for _ in range(10):
        one, other = rng.sample(records[1:], 2)
        parting = rng.choice([f"apart {one} {other}", f"split {one} {other} name {names[one]}"])
        fixes.append(f"together {one} {other}" if wanted[one] == wanted[other] else parting)
    rng.shuffle(fixes)
    clusters = [records[:9], records[9:15], records[15:18]]
    db = grouped(clusters, records[18:], names=names, fixes=fixes)
    assert [check.detail for check in check_groups(db) if not check.passed] == []
    turned = [cluster[::-1] for cluster in clusters[::-1]]
    assert partition(grouped(turned, records[:17:-1], names=names, fixes=fixes)) == partition(db)
