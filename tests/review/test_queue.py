"""What the queue asks, what each answer does, and that it is not asked again."""

import pandas as pd
import pytest

from grouplink_core.review.fixes import fix_line
from grouplink_core.review.queue import build_queue
from grouplink_core.review.snapshot import open_snapshot
from tests.review.publishing import chain, groups_in, publish


def queue_of(folder):
    with open_snapshot(folder) as snapshot:
        return build_queue(snapshot)


def letters(question):
    """Its kind, and for each side the letter that its ids begin with."""
    return question.kind, "".join(side.lead[0] for side in question.sides)


def stores(more=0):
    """The paper's rules link by domain alone, so each doubt here is known beforehand."""
    return pd.concat([
        chain("Harbel Books", "harbel.com", 8 + more),
        chain("Harbel", "harbel.co.uk", 6 + more, prefix="u", region="Kent"),
        chain("Tarn Valley Kitchens", "tarnvalley.com", 5 + more, category="kitchens"),
        chain("TVK", "mykitchen.com", 4 + more, category="kitchens", prefix="k"),
        chain("Quillon", "quillon.com", 9 + more, category="pets"),
        chain("Quillon", "quillon.com;lodge.com", 5 + more, category="inn", prefix="w"),
        chain("Inkwright", "", 3 + more),
        chain("Zanwick Tools", "zanwick.com", 3, category="tools"),
    ])  # fmt: skip


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    folder = publish(stores(), tmp_path_factory.mktemp("queue") / "out", method="paper")
    return {letters(question): question for question in queue_of(folder)}


def answered(asked, keys, tmp_path):
    """Next month's queue and groups, with two new stores of each kind."""
    lines = [
        fix_line(fix)
        for about, key in keys.items()
        for answer in asked[about].answers
        if answer.key == key
        for fix in answer.fixes
    ]
    folder = publish(stores(more=2), tmp_path / "april", *lines, method="paper")
    kinds = {}
    for record, group in groups_in(folder).items():
        kinds.setdefault(group, set()).add(record[0])
    alone = "".join(sorted(kinds.pop(None, ())))
    return queue_of(folder), {"".join(sorted(kind)) for kind in kinds.values()}, alone


def test_resembling_groups_a_mixed_group_and_lone_namesakes_are_asked_about(asked):
    assert set(asked) == {("merge", "hu"), ("merge", "tk"), ("split", "qw"), ("chain", "i")}
    assert "They use the domains harbel" in " ".join(asked["merge", "hu"].reasons)
    assert asked["merge", "tk"].reasons == ("“tarn valley kitchens” has the initials “tvk”.",)
    assert [side.sites for side in asked["split", "qw"].sides] == [9, 5]
    assert [asked["merge", "hu"].moves, asked["split", "qw"].moves] == [6, 5]
    worths = [question.chance * question.moves for question in asked.values()]
    assert worths == sorted(worths, reverse=True)


def test_changes_reach_next_months_stores(asked, tmp_path):
    keys = {about: question.answers[0].key for about, question in asked.items()}
    assert answered(asked, keys, tmp_path) == ([], {"hu", "kt", "q", "w", "i", "z"}, "")


def test_what_is_right_stays_and_is_not_asked_again(asked, tmp_path):
    keys = dict.fromkeys(asked, "right")
    assert answered(asked, keys, tmp_path) == ([], {"h", "u", "t", "k", "qw", "z"}, "i")


def test_what_is_no_group_stays_none_and_is_not_asked_again(asked, tmp_path):
    keys = {("merge", "hu"): "dissolve first", ("merge", "tk"): "dissolve last"}
    keys |= {("split", "qw"): "dissolve last", ("chain", "i"): "right"}
    assert answered(asked, keys, tmp_path) == ([], {"u", "t", "q", "z"}, "hikw")


def test_a_suspect_value_is_shown_with_its_owner_and_has_every_answer(example):
    [question] = [question for question in queue_of(example) if question.kind == "value"]
    owner, holder = question.sides
    assert (owner.group, holder.lead) == (groups_in(example)["r16"], "r13")
    assert [answer.key for answer in question.answers] == ["wrong", "right", "join", "move"]
    assert fix_line(question.answers[0].fixes[0]) == "set,r13,,url,tacocasa.com,"


def test_the_owner_of_a_suspect_value_may_be_one_lone_record(tmp_path):
    frame = pd.concat([
        chain("Harbel Books", "harbel.com", 8),
        chain("Harbel Books", "quillonpets.com", 1, prefix="x"),
        chain("Quillon Pets", "quillonpets.com", 1, region="FL", category="pets"),
    ])  # fmt: skip

    def asked_with(name, *lines):
        # The verdict is written in, so that the test does not rest on a close call of the model.
        folder = publish(frame, tmp_path / name, *lines, method="paper")
        suspect = {"record_id": "x1", "column": "url", "value": "quillonpets.com", "group_id": None}
        pd.DataFrame([suspect], dtype="string").to_parquet(folder / "suspect_values.parquet")
        return [question for question in queue_of(folder) if question.kind == "value"]

    [question] = asked_with("open")
    assert [side.title for side in question.sides] == ["Quillon Pets", "Harbel Books"]
    assert asked_with("settled", fix_line(question.answers[1].fixes[0])) == []


def test_the_order_of_the_rows_changes_no_question(asked, tmp_path):
    folder = publish(stores()[::-1], tmp_path / "out", method="paper")
    assert queue_of(folder) == list(asked.values())
