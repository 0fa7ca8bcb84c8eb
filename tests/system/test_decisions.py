"""Several decisions on one group, each checked on the page and in a rerun with its download."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.review.publishing import chain, publish
from tests.system import reviewing
from tests.system.reviewing import name_it, press, search, tick, tick_group, tick_sites, visit

pytestmark = pytest.mark.system

# The paper's rules link by domain alone, so these groups are known beforehand.
STORES = pd.concat([
    chain("Harbel Books", "harbel.com", 5),
    chain("Harbel Books", "harbel.com", 3, region="HI", prefix="w"),
    chain("Kidney Center", "centers.com", 4, prefix="c"),
    chain("Kidney Center", "centers.com", 2, region="AL", prefix="n"),
    chain("Kidney", "kidney.com", 3),
    chain("Zanwick Tools", "zanwick.com", 2),
    chain("Inkwright", "", 1),
    chain("Old Mill", "", 1),
])  # fmt: skip


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = publish(STORES, tmp_path_factory.mktemp("stores") / "out", method="paper")
    return reviewing.report_of(folder)


@pytest.fixture
def page(page, address):
    faults = reviewing.watched(page)
    page.goto(address)
    yield page
    assert faults == []


def rerun(page, folder):
    """The members of each group, which must be the page's."""
    fixes = reviewing.download(page, folder.with_suffix(".csv"))
    output = reviewing.output_of(publish(STORES, folder, fixes_file=fixes, method="paper"))
    linked = reviewing.linked_groups(output, page)
    assert linked == reviewing.shown_groups(page)
    return {name: " ".join(ids) for name, _, ids in linked}


def split_hawaii(page):
    tick_sites(page, "w1", "w2", "w3")
    press(page, "Split off")


def test_a_part_is_split_off_and_then_merged_with_another_group(page, tmp_path):
    tick_sites(page, "n1", "n2")
    press(page, "Split off")
    tick_group(page, "center (AL)")
    tick_group(page, "kidney.com")
    expect(page.locator("#selection")).to_contain_text("A merge makes “Kidney”, with 5 sites.")
    press(page, "Merge")
    after = rerun(page, tmp_path / "out")
    assert (after["Kidney"], after["Kidney Center"]) == ("k1 k2 k3 n1 n2", "c1 c2 c3 c4")


def test_the_sites_of_a_dissolved_group_are_merged_with_others(page, tmp_path):
    tick_group(page, "centers.com")
    press(page, "Dissolve")
    search(page, "kidney")
    tick(page, "Select all 9")
    press(page, "Merge")
    assert rerun(page, tmp_path / "out")["Kidney"] == "c1 c2 c3 c4 k1 k2 k3 n1 n2"


def test_later_members_and_an_earlier_name_stay_with_the_mainland(page, tmp_path):
    tick_group(page, "harbel")
    name_it(page, "Harbel's")
    split_hawaii(page)
    tick_group(page, "harbel's")
    tick_sites(page, "inkwright", "old mill")
    press(page, "Merge")
    after = rerun(page, tmp_path / "out")
    assert (after["Harbel's"], after["Harbel Books"]) == ("h1 h2 h3 h4 h5 i1 o1", "w1 w2 w3")


def test_undoing_a_split_undoes_the_name_that_the_part_was_given(page, tmp_path):
    split_hawaii(page)
    name_it(page, "Aloha Books", "Name it")
    tick_group(page, "zanwick")
    name_it(page, "Zanwick")
    visit(page, "decisions")
    press(page.locator(".decision").first, "Undo")
    expect(page.locator("#status")).to_contain_text("with 1 decision that built on it")
    after = rerun(page, tmp_path / "out")
    assert set(after) == {"Harbel Books", "Kidney", "Kidney Center", "Zanwick"}


def test_a_lone_shop_joins_the_chain_of_the_store_that_is_ticked_with_it(page, tmp_path):
    tick_sites(page, "inkwright", "k2")
    press(page, "Merge")
    assert rerun(page, tmp_path / "out")["Kidney"] == "i1 k1 k2 k3"


@pytest.mark.parametrize("taken", [["z1"], ["z1", "z2"]])
def test_taking_out_the_members_of_a_pair_leaves_both_alone(page, tmp_path, taken):
    tick_sites(page, *taken)
    press(page, "Take out" if len(taken) == 1 else "Dissolve")
    assert "Zanwick Tools" not in rerun(page, tmp_path / "out")


def test_decisions_in_two_tabs_are_all_kept(page, address, tmp_path):
    other = page.context.new_page()
    other.goto(address)
    split_hawaii(page)
    expect(other.locator("#status")).to_contain_text("1 decision made")
    tick_group(other, "zanwick")
    name_it(other, "Zanwick")
    expect(page.locator("#status")).to_contain_text("2 decisions made")
    assert {"Harbel Books (HI)", "Zanwick"} <= set(rerun(page, tmp_path / "out"))


def test_a_second_round_keeps_the_first_and_the_notes_of_the_fixes(page, tmp_path):
    lines = "ignore,,,,0800 123456,the switchboard", "together,i1,o1,,,one owner"
    page.goto(reviewing.report_of(publish(STORES, tmp_path / "given", *lines, method="paper")))
    split_hawaii(page)
    rerun(page, tmp_path / "first")
    page.goto(reviewing.report_of(tmp_path / "first"))
    tick_sites(page, "z1")
    press(page, "Take out")
    after = rerun(page, tmp_path / "second")
    assert {"w1 w2 w3", "i1 o1"} <= set(after.values())
    assert "Zanwick Tools" not in after
    assert list(pd.read_csv(tmp_path / "second.csv").note[:2]) == ["the switchboard", "one owner"]


def test_one_action_on_many_groups_is_one_undo(page):
    before = reviewing.shown_groups(page)
    visit(page, "groups")
    tick(page, "Select all 4")
    press(page, "Dissolve")
    expect(page.locator("#view h1")).to_have_text("0 groups")
    press(page, "Undo")
    assert reviewing.shown_groups(page) == before


def test_a_refusal_names_the_decision_or_the_fix_in_its_way(page, tmp_path):
    page.goto(reviewing.report_of(publish(STORES, tmp_path / "out", "drop,i1,,,,", method="paper")))
    for query in ("zanwick", "harbel"):
        tick_group(page, query)
        name_it(page, "Tools")
    status = page.locator("#status")
    expect(status).to_contain_text("by decision 1 (Rename Zanwick Tools to “Tools”)")
    tick_sites(page, "inkwright")
    press(page, "Merge")
    expect(status).to_contain_text("the fix at fixes.csv, row 2 drops Inkwright")
