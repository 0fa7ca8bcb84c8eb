"""`explain` given a name, and with the fixes that describe records."""

import re

import pandas as pd
import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.review import explain, in_words
from tests.review.publishing import PAPER, chain, groups_in, payments, publish


def test_a_name_lists_its_groups_and_its_lone_records(examples):
    folder = examples["paper"]
    found, groups = explain(folder, "TACO  cása"), groups_in(folder)
    assert [(m.group.id, m.matching) for m in found.groups] == [
        (groups["r11"], 5),
        (groups["r16"], 3),
    ]
    assert [record.id for record in found.alone] == ["r19", "r20"]
    assert in_words(found)[0] == '"TACO  cása" matches 2 groups and 2 lone records.'


def test_it_says_what_made_a_name_a_brand_or_kept_it_from_being_one(examples, tmp_path):
    folder = examples["grouplink"]
    brand = next(one for one in explain(folder, "home depot").weighings if one.tied)
    said = in_words(explain(folder, "home depot"))
    assert f'The name "home depot" counts as a brand on {brand.tied} sites:' in said
    assert f"  for: {brand.reasons_for[0]}" in said
    cafes = [chain("Corner Cafe", f"cafe{n}x.com", 1, region=n, prefix=n) for n in "ABC"]
    folder = publish(pd.concat([*cafes, chain("Harbel Books", "harbel.com", 9)]), tmp_path / "out")
    [refused] = explain(folder, "A1").ignored
    assert (refused.value, refused.reason) == ("corner cafe", "unlikely")
    assert f"    against: {refused.weighing.reasons_against[0]}" in in_words(explain(folder, "A1"))
    assert 'The name "corner cafe" counts as no brand:' in in_words(explain(folder, "corner cafe"))


def test_a_group_is_found_by_its_id(examples):
    group_id = groups_in(examples["paper"])["r16"]
    [match] = explain(examples["paper"], group_id).groups
    assert (match.group.id, match.example.id) == (group_id, "r16")


@pytest.mark.parametrize("query", ["aco", "%", "0190", ""])
def test_part_of_a_word_or_a_bare_number_is_no_name(examples, query):
    with pytest.raises(GrouplinkError, match="No record has the id"):
        explain(examples["paper"], query)


def test_a_name_stands_for_one_of_two_records_unless_it_is_ambiguous(examples):
    assert explain(examples["paper"], "home depot", "r9").together
    with pytest.raises(GrouplinkError, match=r'4 groups and lone records go by "taco casa".* r16 '):
        explain(examples["paper"], "taco casa", "r9")


def test_fixes_that_do_not_name_a_record_are_given_as_its_cause(tmp_path):
    lines = "gather,r16,,name,Taco *,", "dissolve,r1,,,,"
    folder = publish(PAPER, tmp_path / "out", *lines, method="paper")
    assert [fix.action for fix in explain(folder, "r19").fixes] == ["gather"]
    joined = explain(folder, "r19", "r17")
    assert (joined.reason, joined.path[0].fix.value) == ("fix", "Taco *")
    alone = explain(folder, "r4")
    assert (alone.lacking, [fix.action for fix in alone.fixes]) == ("fix", ["dissolve"])
    parted = explain(folder, "r4", "r5")
    assert (parted.reason, [fix.action for fix in parted.fixes]) == ("fix", ["dissolve"])


def test_a_merge_is_given_as_the_cause_and_must_go_to_reverse_it(tmp_path):
    folder = publish(PAPER, tmp_path / "out", "merge,,,name,Taco *,", method="paper")
    assert [fix.action for fix in explain(folder, "r19").fixes] == ["merge"]
    joined = explain(folder, "r19", "r17")
    assert (joined.reason, [fix.action for fix in joined.reverse.remove]) == ("fix", ["merge"])


def test_payments_are_explained_as_companies_and_rows(tmp_path):
    folder = publish(payments(), tmp_path / "out", preset="companies")
    rows = payments().groupby("merchant").id.first()
    asked = [[id] for id in rows] + [["harbel"], ["t0", "t1"], ["t0", rows["INKWRIGHT"]]]
    said = [line for ids in asked for line in in_words(explain(folder, *ids))]
    ours = [line for line in said if not line.strip().startswith(("for:", "against:"))]
    assert [line for line in ours if re.search(r"\b(site|chain|group)s?\b|by a fix", line)] == []
    alone = "\n".join(in_words(explain(folder, rows["=CAFÉ OSSO"])))
    assert "2 rows), which has no other name." in alone


def test_a_known_brand_is_explained_once_by_its_fact_also_on_a_lone_record(tmp_path):
    names = ["Sheraton Leeds", "Moa Books", "Starbucks", "Starbucks Coffee"]
    frame = pd.DataFrame(
        {"id": [*"abcd"], "name": names, "city": ["Leeds", "York", "Hull", "Bath"]}
    )
    folder = publish(frame, tmp_path / "out")
    assert "for: It is the known brand Sheraton" in "\n".join(in_words(explain(folder, "a")))
    told = explain(folder, "c")
    assert [value.value for value in told.ties + told.ignored].count("starbucks") == 1
