"""The report in a real browser, opened from a file as a mailed one is."""

import csv
import subprocess
import sys

import pandas as pd
import pytest
from playwright.sync_api import expect

from grouplink_core.review import explain, write_report
from grouplink_core.sql.database import connect
from grouplink_core.text.patterns import create_pattern_macros
from tests.review.publishing import (
    HOSTILE,
    HOSTILE_ID,
    PAPER,
    chain,
    hostile_listings,
    publish,
)

pytestmark = pytest.mark.system


@pytest.fixture
def page(page):
    """A page that fails its test on any console error, dialog or request beyond its own file."""
    faults = []
    page.on("console", lambda m: m.type in ("error", "warning") and faults.append(m.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.url.endswith("/report.html") or faults.append(r.url))
    yield page
    assert faults == []


def report_of(folder):
    write_report(folder, folder / "report.html", snapshot="march")
    return (folder / "report.html").as_uri()


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """Under the paper's rules the example has satellites and a weak member as well as a bridge."""
    return report_of(publish(PAPER, tmp_path_factory.mktemp("example") / "out", method="paper"))


def download(page, path, label="Download fixes"):
    with page.expect_download() as started:
        press(page, label)
    started.value.save_as(path)
    return path


def press(within, label):
    within.get_by_role("button", name=label, exact=True).click()


def follow(link):
    """Click, and wait until another view has taken this one's place."""
    view = link.page.locator("#view > div").element_handle()
    link.click()
    view.wait_for_element_state("hidden")


def tick(page, label):
    page.locator("#view").get_by_role("checkbox", name=label).first.check()


def search(page, query):
    page.get_by_role("searchbox").fill(query)
    return page.locator("#view .card").last.locator("tbody tr")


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

    # Every chain has opened two stores, and some that the fixes name have closed.
    april = pd.concat([stores(more=2), chain("Inkwright", "", 1, region="NY", first=2)])
    april = april[~april.id.isin(["p1", "o1"])]
    fixes = download(page, tmp_path / "decided.csv")
    assert {"p1", "o1"} <= set(pd.read_csv(fixes)[["record_id", "other_id"]].stack())
    later = run("2026-04", april, "--fixes", fixes)
    assert kinds(later) == {
        "hip": "Harbel Books",
        "q": "Quillon",
        "w": "Quillon West",
        "z": 'Zanwick, "the" Töolshop',
    }
    assert set(later.record_id[later.group_id.isna()]) == {f"o{n}" for n in range(2, 7)}


def test_the_table_sorts_filters_and_downloads(page, town, tmp_path):
    page.goto(town + "#groups")
    names = page.locator("#view tbody tr a")
    expect(names.first).to_have_text("Quillon")
    press(page, "Group")
    expect(names.first).to_have_text("Harbel Books")
    page.get_by_label("Region").select_option("WA")
    expect(names).to_have_text(["Quillon"])
    page.get_by_label("Region").select_option("")
    page.get_by_label("Category").select_option("books")
    expect(names).to_have_text(["Harbel Books", "Pagemill"])
    page.get_by_label("Max sites").fill("5")
    table = pd.read_csv(download(page, tmp_path / "groups.csv", "Download table"))
    assert table[["group_name", "region", "sites"]].values.tolist() == [["Pagemill", "AL", 4]]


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


def test_a_merged_group_is_not_dissolved_too(page, town):
    page.goto(town + "#groups")
    for name in ("Harbel", "Pagemill"):
        tick(page, f"Select the group {name}")
    press(page, "Merge")
    tick(page, "Select the group Pagemill")
    press(page, "Dissolve")
    expect(page.locator("#status")).to_contain_text("contradicts")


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
    ]
    patterns = ["aldi *", "aldi*", "* sud *", "cafe", "joes *", "ローソン*", "던킨 *", "a*e", "iz"]
    with connect() as db:
        create_pattern_macros(db)
        db.execute("CREATE TABLE c AS SELECT unnest($1) holder, 0 AS scope, holder cell", [cells])
        db.execute(
            "CREATE TABLE p AS SELECT unnest($1) asker, 0 AS scope, asker pattern", [patterns]
        )
        by_run = set(db.execute("FROM matches('c', 'p')").fetchall())
    page.goto(town)
    by_page = page.evaluate(
        """([cells, patterns]) => patterns.flatMap((pattern) =>
            cells.filter((c) => fitter(0, pattern)({ cells: [c] })).map((c) => [c, pattern]))""",
        [cells, patterns],
    )
    assert set(map(tuple, by_page)) == by_run
    assert {pattern for _, pattern in by_run} == set(patterns)


def test_calling_a_value_wrong_or_ignoring_it_takes_it_out(page, example, tmp_path):
    page.goto(example + "#review/value")
    page.get_by_role("button", name="Value is wrong").click()
    page.goto(example + "#record/r9")
    expect(page.locator("#view .eyebrow").first).to_have_text("Record r9")
    page.get_by_role("button", name="Ignore").click()
    fixes = download(page, tmp_path / "fixes.csv")
    folder = publish(PAPER, tmp_path / "out", fixes_file=fixes, method="paper")
    told = explain(folder, "r13")
    assert ({tie.value for tie in told.ties}, told.ignored) == ({"2055550190", "tacocasa.com"}, [])
    assert [(v.value, v.reason) for v in explain(folder, "r9").ignored] == [("8005550108", "fix")]


def test_search_finds_names_ids_phones_and_domains(page, example):
    page.goto(example)
    counts = {"HOME dépot": 10, "r17": 1, "+1 205.555.0190": 4, "https://www.tacodelmar.com/": 1}
    for query, count in counts.items():
        expect(search(page, query)).to_have_count(count)
    search(page, "nobody")
    expect(page.locator("#view")).to_contain_text("0 groups and 0 sites found")


def test_decisions_are_kept_taken_back_and_never_contradictory(page, example):
    page.goto(example + "#record/r13")
    merge, status = page.get_by_role("button", name="Merge their groups"), page.locator("#status")
    merge.click()
    page.reload()
    expect(merge).to_have_attribute("aria-pressed", "true")
    page.get_by_role("button", name="Take out of its group").click()
    expect(status).to_contain_text("contradicts")
    merge.click()
    expect(status).to_be_hidden()


def test_the_keyboard_is_enough(page, example):
    page.goto(example)
    page.keyboard.press("/")
    page.keyboard.type("r16")
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator("#view h1")).to_be_focused()
    expect(page.locator(".picture")).to_be_visible()
    page.keyboard.press("j")
    page.keyboard.press("2")
    expect(page.locator("#status")).to_contain_text("1 decision made")


def test_every_view_fits_a_narrow_dark_screen(page, example):
    page.set_viewport_size({"width": 360, "height": 700})
    page.emulate_media(color_scheme="dark")
    page.goto(example)
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    views = {
        "overview": "18 of 20", "groups": "3 groups", "review/value": "Review",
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
    page.get_by_role("button", name="Take out of its group").click()
    follow(page.locator("#view .lead a").first)
    expect(page.locator("#view")).to_contain_text("javascript:alert(1)")
    links = page.locator("a[href]").evaluate_all("all => all.map((a) => a.protocol)")
    assert set(links) == {"file:", "https:"}
    assert page.locator("img").count() == 0
    with download(page, tmp_path / "fixes.csv").open(encoding="utf-8-sig", newline="") as file:
        [fix] = csv.DictReader(file)
    assert (fix["action"], fix["record_id"]) == ("alone", HOSTILE_ID)
    page.evaluate("groups.values().next().value.name = '=1+1'")
    follow(page.get_by_role("link", name="Groups", exact=True))
    assert ",'=1+1," in download(page, tmp_path / "t.csv", "Download table").read_text("utf-8")
