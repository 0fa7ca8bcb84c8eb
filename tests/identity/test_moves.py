"""The fixes `merge` and `alone`."""

import random

import pytest

from grouplink_core.identity import check_groups, unmatched_fixes
from tests.identity.support import grouped, ids

A, B = ids("a", 3), ids("b", 2)
NAMES = dict.fromkeys(A, "Amazon") | dict.fromkeys(B, "Bolt") | {"x": "AMZN Mktp", "y": "Yew"}


def result(*fixes, names=None, **options):
    """The records under each name. A name in brackets is that of rows with no group id."""
    db = grouped([A, B], "xy", names=NAMES | (names or {}), fixes=fixes, **options)
    assert [check.detail for check in check_groups(db) if not check.passed] == []
    rows = db.execute(
        """SELECT if(group_id IS NULL, '(' || group_name || ')', group_name),
            string_agg(record_id, ' ' ORDER BY record_id)
        FROM groups GROUP BY group_id, group_name"""
    ).fetchall()
    return sorted(f"{name}: {members}" for name, members in rows)


def test_lines_with_one_name_make_one_group_of_just_the_rows_that_fit():
    fixes = ["merge - - name amzn * > Both", "merge - - - bolt kids > both"]
    assert result(*fixes, names={"b1": "Bolt Kids"}) == [
        "(Bolt): b0", "(Yew): y", "Amazon: a0 a1 a2", "both: b1 x",
    ]  # fmt: skip


def test_rows_join_the_group_that_has_the_name_already():
    assert "Amazon: a0 a1 a2 x" in result("merge - - - AMZN * > Amazon")


def test_a_merge_with_no_name_is_named_by_its_rows():
    assert "Amazon: a0 a1 a2 x" in result("merge - - - am*")


def test_each_line_sees_the_groups_as_the_lines_above_left_them():
    fixes = ["merge - - group_name bolt > Nut", "merge y > Nut", "merge - - group_name nut > Screw"]
    assert result(*fixes) == ["(AMZN Mktp): x", "Amazon: a0 a1 a2", "Screw: b0 b1 y"]


def test_other_id_picks_a_whole_group_or_bounds_a_pattern():
    assert "Amazon: a0 a1 a2 b0 b1" in result("merge - b1 > Amazon")
    names = dict.fromkeys(["a0", "b0", "y"], "Kiosk")
    assert "(Booth): a0" in result("merge - a1 - kiosk > Booth", names=names)
    assert "Amazon: a0 a1 a2" in result("merge - gone - amazon > Booth")


def test_what_is_left_of_a_group_keeps_its_name():
    names = {"a0": "Acme", "a1": "Acme", "c0": "Amazon"}
    fixes = ["merge x > Acme", "merge - - - acme > Parted"]
    assert "Acme: a2 x" in result(*fixes, names=names)


def test_the_later_of_merge_and_alone_wins_and_both_overrule_the_other_fixes():
    assert "Amazon: a1 a2" in result("merge - - - amazon > Amazon", "alone a0")
    assert "Amazon: a0 a1 a2" in result("alone a0", "merge - - - amazon > Amazon")
    assert "(Yew): y" in result("together y b0", "alone y")
    assert "Pair: a0 a1" in result("apart a0 a1", "merge a0 > Pair", "merge a1 > Pair")


def test_alone_takes_a_whole_site_out():
    found = result("alone again", copies={"again": "a0"}, names={"again": "Amazon"})
    assert {"(Amazon): a0 again", "Amazon: a1 a2"} <= set(found)


def test_alone_takes_a_pattern_or_a_group():
    assert "(Bolt): b0 b1" in result("alone - - group_name bolt")
    assert "(Amazon): a0 a1 a2" in result("alone - a1")


def test_a_dropped_row_is_never_merged():
    found = result("merge - - - am* > Amazon", value_fixes=[("drop", "x", None, None)])
    assert "Amazon: a0 a1 a2" in found


def test_a_company_that_is_taken_out_is_a_group_of_its_own():
    found = result("alone b0", "merge x > Amazon EU", preset="companies", names={"b0": "Bolt EU"})
    assert found == ["Amazon EU: x", "Amazon: a0 a1 a2", "Bolt EU: b0", "Bolt: b1", "Yew: y"]


def test_a_merge_that_picks_nothing_is_reported():
    fixes = ["merge - - - amazon > A", "merge - - - zebra * > Z", "merge - - group_name a > A"]
    assert unmatched_fixes(grouped([A], names=NAMES, fixes=fixes)) == [
        "row 3: `merge` has no effect here, as no record has the value 'zebra *'."
    ]


@pytest.mark.parametrize("preset", ["chains", "companies"])
@pytest.mark.parametrize("seed", range(4))
def test_any_mix_of_fixes_passes_the_checks(seed, preset):
    rng = random.Random(seed)
    records = [*A, *B, "x", "y", "again"]
    forms = ["merge {} > {name}", "merge - {} > {name}", "alone {}", "alone - {}", "dissolve {}"]
    fixes = [rng.choice(forms).format(rng.choice(records), name=rng.choice("PQ")) for _ in range(5)]
    fixes += ["together x b0", "apart a0 again"]
    assert result(*fixes, copies={"again": "a0"}, preset=preset)
