import csv
import random
from itertools import combinations

import igraph
import pandas as pd
import pytest

from grouplink_core.review import explain, in_words
from grouplink_core.review.explaining.joined import Link, cheapest_path
from grouplink_core.review.facts import Fix
from grouplink_core.review.fixes import fix_line, to_join, to_part
from tests.review.publishing import HOSTILE_ID, PAPER, groups_in, listings, publish


@pytest.mark.parametrize("first", ["r13", "r11"])
def test_r13_is_the_bridge_to_texas(example, first):
    told = explain(example, first, "r16")
    assert (told.together, told.reason) == (False, "bridge")
    [bridge] = told.bridges
    assert (bridge.record_id, [v.value for v in bridge.values]) == ("r13", ["tacocasatexas.com"])
    values = [contact for contact in told.contacts if "brand" not in contact.kind]
    assert [(c.value, c.holders) for c in values] == [("tacocasatexas.com", (1, 3))]
    lines = in_words(told)
    assert lines[lines.index("The bridge:") + 1].startswith("  r13, through url tacocasatexas.com")
    assert lines[-1] == f"together,{first},r16,,,"


def test_two_rows_of_a_lone_site_are_apart_for_want_of_a_second_site(tmp_path):
    visits = pd.DataFrame({"id": ["a", "b"], "name": "Quillon Books", "address": "80 Quay Road"})
    told = explain(publish(visits, tmp_path / "result"), "a", "b")
    assert "They list the same site, and it takes two sites to make a group." in in_words(told)


def test_the_path_goes_through_a_record_with_both_values(examples):
    told = explain(examples["paper"], "r1", "r8")
    assert (told.together, told.reason) == (True, "evidence")
    first, second = told.path
    assert (first.record_id, second.other_id) == ("r1", "r8")
    assert first.other_id == second.record_id in ("r3", "r4", "r5")
    assert [[v.value for v in step.values] for step in told.path] == [
        ["8005550108"],
        ["homedepot.com"],
    ]


def test_a_path_that_needs_a_similar_name_says_so(examples):
    told = explain(examples["paper"], "r1", "r10")
    assert told.reason == "similarity"
    assert "  r1 and r10 have similar names and share phone 8005550108" in in_words(told)


def test_strangers_share_no_evidence(example):
    told = explain(example, "r1", "r11")
    assert (told.reason, told.contacts, told.same_name) == ("no_evidence", [], False)


def test_namesakes_are_told_apart_as_the_method_did(examples, released):
    compared = explain(examples["paper"], "r19", "r16")
    assert compared.reason == "similarity"
    assert compared.similarity == explain(examples["paper"], "r19").runner_up.similarity
    assert "The nearest that one side came to the other is 0.500." in in_words(compared)
    uncompared = explain(released, "r19", "r16")
    assert (uncompared.reason, uncompared.same_name) == ("no_evidence", True)
    assert any(line.startswith("They have the same name.") for line in in_words(uncompared))


def test_a_bridge_may_belong_to_neither_side(tmp_path):
    frame = listings(
        *[("Harbel Books", "", "harbel.com", "TX")] * 4,
        *[("Harbel Books", "(205) 555-0190", "", "AL")] * 4,
        ("Harbel Books", "(205) 555-0190", "harbel.com", "NY"),
    )
    told = explain(publish(frame, tmp_path / "out", "alone,s9,,,,", method="paper"), "s1", "s5")
    assert (told.reason, [bridge.record_id for bridge in told.bridges]) == ("bridge", ["s9"])


@pytest.mark.parametrize("pair", [("r1", "r8"), ("r13", "r16"), ("r20", "r1")])
def test_the_last_line_reverses_the_decision_and_can_itself_be_reversed(examples, tmp_path, pair):
    before = explain(examples["grouplink"], *pair)
    line = in_words(before)[-1]
    after = explain(publish(PAPER, tmp_path / "published", line), *pair)
    assert (after.together, after.reason) == (not before.together, "fix")
    assert [fix_line(fix) for fix in after.reverse.remove] == [line]


def test_a_fix_between_other_members_is_found(tmp_path):
    lines = "together,r12,r17,,,", "apart,r1,r7,,,", "together,r11,gone,,,", "together,gone,r16,,,"
    folder = publish(PAPER, tmp_path / "published", *lines)
    joined = explain(folder, "r11", "r16")
    assert [fix_line(step.fix) for step in joined.path if step.fix] == [lines[0]]
    groups = groups_in(folder)
    follower = next(r for r in groups if r != "r1" and groups[r] == groups["r1"])
    parted = explain(folder, follower, "r7")
    assert (parted.reason, [fix_line(fix) for fix in parted.fixes]) == ("fix", [lines[1]])
    assert (parted.bridges, parted.reverse.remove) == ([], parted.fixes)
    assert "They are apart because of a fix." in in_words(parted)
    assert any("held by the fix together,r12,r17" in line for line in in_words(joined))


def test_a_reversal_removes_the_fixes_that_would_contradict_it():
    chain = [Fix("together", "a", "b"), Fix("together", "b", "c"), Fix("together", "a", "x")]
    assert to_part(chain, "a", "c").remove == [chain[0]]
    walls = [Fix("apart", "c", "d"), Fix("alone", "d"), Fix("apart", "d", "e")]
    assert to_join(chain + walls, "a", "d").remove == walls[:2]


def test_the_line_quotes_an_id_that_needs_it(hostile):
    [row] = csv.reader([in_words(explain(hostile, HOSTILE_ID, "s6"))[-1]])
    assert row == ["together", HOSTILE_ID, "s6", "", "", ""]


def test_the_path_is_as_cheap_as_one_found_on_all_edges():
    generator = random.Random(7)
    for _ in range(200):
        links = [
            Link("evidence", generator.randint(1, 5), generator.sample("abcdefghij", size))
            for size in generator.choices([2, 3], k=7)
        ]
        graph = igraph.Graph()
        graph.add_vertices(list("abcdefghij"))
        edges = [(edge, link.cost) for link in links for edge in combinations(link.members, 2)]
        graph.add_edges([edge for edge, _ in edges])
        [[least]] = graph.distances("a", "j", weights=[cost for _, cost in edges])
        hops = cheapest_path(links, "a", "j")
        assert (sum(link.cost for _, link, _ in hops) or float("inf")) == least
        assert all({start, end} <= set(link.members) for start, link, end in hops)
