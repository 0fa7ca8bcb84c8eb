"""`explain` given a name, and with the fixes that describe records."""

import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.review import explain, in_words
from tests.review.publishing import PAPER, groups_in, publish


def test_a_name_lists_its_groups_and_its_lone_records(examples):
    folder = examples["paper"]
    found, groups = explain(folder, "TACO  cása"), groups_in(folder)
    assert [(m.group.id, m.matching) for m in found.groups] == [
        (groups["r11"], 5),
        (groups["r16"], 3),
    ]
    assert [record.id for record in found.alone] == ["r19", "r20"]
    assert in_words(found)[0] == '"TACO  cása" matches 2 groups and 2 lone records.'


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
