"""The report in a real browser, opened from a file as a mailed one is."""

import csv
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlparse

import pandas as pd
import pytest
from playwright.sync_api import expect

from grouplink_core.review.report.contents import Room
from grouplink_core.sql.database import connect
from grouplink_core.text.formulas import guard
from grouplink_core.text.patterns import create_pattern_macros
from tests.review.publishing import (
    HOSTILE,
    HOSTILE_ID,
    PAPER,
    chain,
    hostile_listings,
    papas,
    payments,
    publish,
    weigh,
)
from tests.system import reviewing
from tests.system.reviewing import (
    download,
    follow,
    name_it,
    press,
    report_of,
    search,
    tick,
    tick_group,
    visit,
)

pytestmark = pytest.mark.system


@pytest.fixture
def page(page):
    """A page that fails its test on any console error, dialog or request beyond its own file."""
    faults = reviewing.watched(page)
    yield page
    assert faults == []


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """Under the paper's rules the example has satellites and a weak member as well as a bridge."""
    return report_of(publish(PAPER, tmp_path_factory.mktemp("example") / "out", method="paper"))


def stores(more=0):
    """Two groups that are one, one that is two, one to rename, one that is none, a lone store."""
    return pd.concat([
        chain("Harbel Books", "harbel.com", 6 + more),
        chain("Pagemill", "pagemill.com", 4 + more, region="AL"),
        chain("Quillon", "quillon.com", 7 + more, category="pets"),
        chain("Quillon", "quillon.com", 4 + more, category="pets", region="WA", prefix="w"),
        chain("Zanwick Tools", "zanwick.com", 3 + more, category="tools"),
        chain("Oldmarket Stall", "oldmarket.com", 4 + more, category="food"),
        chain("Inkwright", "", 1, prefix="i"),
    ])  # fmt: skip


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return report_of(publish(stores(), tmp_path_factory.mktemp("town") / "out"))


def test_decisions_hold_in_a_later_snapshot_with_new_stores(page, tmp_path):
    def run(month, frame, *options):
        frame.to_csv(tmp_path / f"{month}.csv", index=False)
        command = [sys.executable, "-m", "grouplink_pipeline", "run", f"{month}.csv"]
        options = ["-o", "groups.parquet", "--project", "project", *options]
        subprocess.run([*command, *options], cwd=tmp_path, check=True)
        return pd.read_parquet(tmp_path / "groups.parquet")

    def kinds(output):
        """Each group's name, by the letters that its members' ids begin with."""
        found = output.groupby("group_id")
        return {
            "".join(sorted({i[0] for i in g.record_id})): g.group_name.iloc[0] for _, g in found
        }

    assert set(kinds(run("2026-03", stores()))) == {"h", "p", "qw", "z", "o"}
    page.goto((tmp_path / "project/published/latest/report.html").as_uri())
    for query, label in (
        ("harbel", "Select the group Harbel"),
        ("pagemill.com", "Select the group Pagemill"),
        ("inkwright", "Select Inkwright"),
    ):
        search(page, query)
        tick(page, label)
    press(page, "Merge")

    search(page, "quillon")
    follow(page.locator("#view .card").first.get_by_role("link", name="Quillon"))
    page.get_by_role("textbox", name="Filter the members").fill("wa")
    tick(page, "Select all 4")
    press(page, "Split off")
    expect(page.locator("#status")).to_contain_text("with any whose region is “wa”")
    press(page, "Name it")
    page.get_by_role("textbox", name="New name").fill("Quillon West")
    page.keyboard.press("Enter")

    follow(page.get_by_role("link", name="Groups", exact=True))
    tick(page, "Select the group Zanwick")
    press(page, "Rename")
    page.get_by_role("textbox", name="New name").fill('Zanwick, "the" Töolshop')
    press(page, "Save")
    expect(page.locator("#view table")).to_contain_text("Töolshop")
    tick(page, "Select the group Oldmarket")
    press(page, "Dissolve")
    expect(page.locator("#status")).to_contain_text("5 decisions made")

    # Every chain has opened two stores, and closed one.
    april = pd.concat([stores(more=2), chain("Inkwright", "", 1, region="NY", first=2)])
    april = april[~april.id.isin(["h1", "p1", "o1", "z1", "w1"])]
    fixes = download(page, tmp_path / "decided.csv")
    later = run("2026-04", april, "--fixes", fixes)
    assert kinds(later) == {
        "hip": "Harbel Books",
        "q": "Quillon",
        "w": "Quillon West",
        "z": 'Zanwick, "the" Töolshop',
    }
    assert set(later.record_id[later.group_id.isna()]) == {f"o{n}" for n in range(2, 7)}


def test_the_table_counts_and_downloads_what_its_filters_leave_also_after_a_reload(
    page, town, tmp_path
):
    page.goto(town + "#groups")
    names = page.locator("#view tbody tr a")
    expect(names.first).to_have_text("Quillon")
    press(page, "Group")
    expect(names.first).to_have_text("Harbel Books")
    page.get_by_label("Category").select_option("books")
    page.get_by_label("Max sites").fill("5")
    page.reload()
    expect(names).to_have_text(["Pagemill"])
    page.get_by_label("Category").select_option("")
    page.get_by_label("Region").select_option("WA")
    expect(page.locator(".filters.ends")).to_contain_text("1 group, with 4 sites in WA")
    with page.expect_download() as started:
        press(page, "Download table")
    assert started.value.suggested_filename == "table-of-groups-wa.csv"
    table = pd.read_csv(started.value.path())
    assert table[["group_name", "region", "sites"]].values.tolist() == [["Quillon", "WA", 4]]


def test_a_map_draws_both_sides_and_selects_what_is_in_view(page, town):
    def colours(canvas):
        return canvas.evaluate("""(canvas) => {
            const { width, height } = canvas;
            const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
            return [...new Set(new Uint32Array(data.buffer))];
        }""")

    teal, orange = 0xFF786F13, 0xFF0C43B8
    page.goto(town + "#record/w1")
    page.wait_for_function("() => document.querySelector('#view canvas').width !== 300")
    assert {teal, orange} <= set(colours(page.locator("#view canvas").first))
    follow(page.locator("#view .lead a").first)
    press(page, "Select those in view")
    expect(page.locator("#selection")).to_contain_text("11 sites selected")


def test_the_page_and_the_run_agree_on_what_a_pattern_fits(page, town):
    cells = [
        "Aldi",
        "ALDI Süd #12",
        "Aldine",
        "Joe’s; Café",
        "ローソン 渋谷店",
        "던킨 홈플러스",
        "ロ-ソン",
        "",
        "İz",
        "ΟΔΟΣ Ερμού",
        "Café ローソン",
    ]
    page.goto(town)
    by_page = page.evaluate(
        "(cells) => cells.flatMap((c) => patternsOf(c, true).map((pattern) => [c, pattern]))", cells
    )
    patterns = sorted({pattern for _, pattern in by_page})
    assert {"aldi *", "cafe", "ローソン*", "던킨 *", "iz", "οδοσ *"} <= set(patterns)
    with connect() as db:
        create_pattern_macros(db)
        db.execute("CREATE TABLE c AS SELECT unnest($1) holder, 0 AS scope, holder cell", [cells])
        db.execute(
            "CREATE TABLE p AS SELECT unnest($1) asker, 0 AS scope, asker pattern", [patterns]
        )
        by_run = set(db.execute("FROM matches('c', 'p')").fetchall())
    assert set(map(tuple, by_page)) == by_run


def test_the_page_and_the_run_guard_the_same_text(page, town):
    texts = ["=1+1", " @a", "'=b", "+44 20 7946 0000", "-1.5e-3", "-", "-a", "\uff1dx", "'t Hoekje"]
    page.goto(town)
    assert page.evaluate("(texts) => texts.map(guard)", texts) == list(map(guard, texts))


def test_search_finds_names_ids_phones_and_domains(page, example):
    page.goto(example)
    counts = {"HOME dépot": 10, "r17": 1, "+1 205.555.0190": 4, "https://www.tacodelmar.com/": 1}
    for query, count in counts.items():
        expect(search(page, query)).to_have_count(count)
    search(page, "nobody")
    expect(page.locator("#view")).to_contain_text("0 groups and 0 sites found")


def test_search_reads_names_as_linking_does_and_lists_lone_sites(page, tmp_path):
    names = ["Wegmans", "Rite Aid", "Wal-Mart", "Mill & Lane"]
    frame = [chain(name, f"shop{n}.com", 3, prefix=f"s{n}x") for n, name in enumerate(names)]
    frame.append(chain("Inkwright", "", 1))
    page.goto(report_of(publish(pd.concat(frame), tmp_path / "out", method="paper")))
    for query in ("wegman's", "riteaid", "walmart", "mill and lane"):
        expect(search(page, query)).to_have_count(3)
    tick_group(page, "riteaid")
    expect(page.locator("#selection")).to_contain_text("1 group selectedRite Aid")
    name_it(page, "Corner Chemist")
    expect(search(page, "chemist")).to_have_text([re.compile("Corner Chemist")])
    visit(page, "overview")
    follow(page.get_by_role("link", name="alone"))
    expect(page.locator("#view tbody tr")).to_have_text([re.compile("Inkwright")])


@pytest.fixture(scope="module")
def doubts(tmp_path_factory):
    """Twelve pairs of groups, each nearly joined by a name, and "Papa", which nearly is none."""
    shops = [
        chain(f"Shop{n} {end}", f"{end}{n}.com", 3, prefix=f"{end}{n}x")
        for n in range(12)
        for end in "ab"
    ]
    folder = tmp_path_factory.mktemp("doubts") / "out"
    publish(pd.concat([*shops, papas()]), folder, method="paper")
    ties = [(f"shop{n}", f"Shop{n} ", 0.4 - n / 100, False) for n in range(12)]
    return report_of(weigh(folder, *ties, ("papa", "Papa ", 0.6, True)))


def test_the_overview_promises_the_questions_that_can_be_reached(page, doubts, tmp_path):
    folder = shutil.copytree(Path(urlparse(doubts).path).parent, tmp_path / "out")
    page.goto(report_of(folder, room=Room(questions=4)))
    follow(page.locator(".figures").get_by_role("link", name="4 questions"))
    expect(page.locator(".question")).to_have_count(4)


def test_a_doubtful_group_is_divided_into_its_parts_and_a_double_click_is_one_answer(page, doubts):
    page.goto(doubts + "#review")
    page.get_by_role("button", name="Divide it into these parts").dblclick()
    expect(page.locator("#status")).to_contain_text("1 decision made")
    found = {name: rows for name, rows, _ in reviewing.shown_groups(page) if "Papa" in name}
    assert found == {"Papa Juno's": 4, "Papa Marlow's": 3}
    expect(page.locator("#open-count")).to_have_text("12")


def test_the_whole_group_of_a_site_that_may_belong_can_be_merged(page, tmp_path):
    names = {"Harbel Books": 6, "Quillon Pets": 4, "Quillon Petz": 1}
    stores = [chain(name, f"{name[:6]}.com", n, prefix=name[-2:]) for name, n in names.items()]
    folder = publish(pd.concat(stores), tmp_path / "out", method="paper")
    ties = [("harbel", "Harbel", 0.99, True), ("harbel", "Quillon Petz", 0.3, False)]
    page.goto(report_of(weigh(folder, *ties)) + "#review")
    page.get_by_role("button", name="Merge both groups").click()
    assert [group[:2] for group in reviewing.shown_groups(page)] == [("Harbel Books", 11)]


def test_the_keys_reach_every_question_and_the_download_and_back_returns(page, doubts):
    page.goto(doubts + "#review")
    for _ in range(14):
        page.keyboard.press("j")
    last = page.locator(".question", has_text="Shop11")
    expect(last).to_be_focused()
    follow(last.get_by_role("link").first)
    page.go_back()
    expect(page.locator("#view h1")).to_have_text("Review")
    expect(last).to_be_focused()
    for key in "2u1k2":
        page.keyboard.press(key)
    with page.expect_download() as started:
        page.keyboard.press("d")
    fixes = pd.read_csv(started.value.path())
    assert list(fixes.action) == ["merge", "confirm"]
    assert fixes.value[1] == "merge: shop10 a | shop10 b"


def test_a_card_file_is_shown_as_companies_and_rows(page, tmp_path):
    address = report_of(publish(payments(), tmp_path / "out", preset="companies"))
    page.goto(address)
    expect(page.locator("#view h1")).to_have_text(
        re.compile(r"32 of 34 rows belong to \d+ companies")
    )
    group = page.evaluate("records.get(sites.find((site) => site.group).id).group.id")
    for view in ("overview", "groups", f"group/{group}", "search/harbel", "review", "decisions"):
        page.goto("about:blank")
        page.goto(f"{address}#{view}")
        page.add_style_tag(content=".reasons { display: none }")  # they are the model's words
        assert not re.search(r"(?i)\b(site|chain|group)s?\b", page.locator("#view").inner_text())


def test_every_view_fits_a_narrow_dark_screen(page, example):
    page.set_viewport_size({"width": 360, "height": 700})
    page.emulate_media(color_scheme="dark")
    page.goto(example)
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    page.goto(f"{example}#group/{page.evaluate('data.table[1][0]')}")
    expect(page.locator("#view")).to_contain_text("has the url tacocasatexas.com of Taco Casa (3")
    views = {
        "overview": "18 of 20", "groups": "3 groups", "review/join": "Review",
        "review/x": "Review",
        "group/" + page.evaluate("data.table[1][0]"): "Taco Casa", "record/r19": "Taco Casa",
        "search/depot": "depot", "decisions": "Decisions", "record/%": "Not on this page",
    }  # fmt: skip
    for view, title in views.items():
        page.goto(f"{example}#{view}")
        expect(page.get_by_role("heading", level=1)).to_contain_text(title)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, view
    page.get_by_role("button", name="Switch between light and dark").click()
    expect(page.locator("html")).to_have_css("color-scheme", "light")


def test_hostile_text_stays_text(page, tmp_path):
    page.goto(report_of(publish(hostile_listings(), tmp_path / "out")))
    follow(search(page, "harbelbooks.com").get_by_role("link", name="Quillon").first)
    assert page.locator("#view h1").text_content() == HOSTILE
    expect(page.locator("#view .eyebrow").first).to_have_text(f"Record {HOSTILE_ID}")
    follow(page.locator("#view .lead a").first)
    expect(page.locator("#view")).to_contain_text("javascript:alert(1)")
    links = page.locator("a[href]").evaluate_all("all => all.map((a) => a.protocol)")
    assert set(links) == {"file:", "https:"}
    assert page.locator("img").count() == 0
    follow(search(page, HOSTILE_ID).get_by_role("link", name="Quillon").first)
    press(page, "Take out of its group")
    with download(page, tmp_path / "fixes.csv").open(encoding="utf-8-sig", newline="") as file:
        [fix] = csv.DictReader(file)
    assert (fix["action"], fix["record_id"]) == ("alone", HOSTILE_ID)
    tick_group(page, "harbel books")
    name_it(page, "=1+1")
    visit(page, "groups")
    for label in ("Download table", "Download fixes"):
        assert ",'=1+1," in download(page, tmp_path / "t.csv", label).read_text("utf-8")
