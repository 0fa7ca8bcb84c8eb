"""The report in a real browser, opened from a file as a mailed one is."""

import csv
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from grouplink_core.review import explain, write_report
from tests.review.publishing import (
    HOSTILE,
    HOSTILE_ID,
    PAPER,
    groups_in,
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


def download(page, path):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download fixes").click()
    started.value.save_as(path)
    return path


def search(page, query):
    page.get_by_role("searchbox").fill(query)
    return page.locator("#view .card").last.locator("tbody tr")


def test_a_decision_in_the_report_changes_the_next_run(page, tmp_path):
    def run(*options):
        command = [sys.executable, "-m", "grouplink_pipeline", "run", PAPER, "-o", "groups.parquet"]
        subprocess.run([*command, *options], cwd=tmp_path, check=True)
        return groups_in(tmp_path)

    before = run("--report", tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.get_by_role("heading", level=1)).to_have_text("18 of 20 records belong to 3 groups")
    search(page, "tacocasa.com")
    page.locator("#view .card").first.get_by_role("link", name="Taco Casa").click()
    expect(page.locator(".node.bridge")).to_contain_text("r13, a member, holds tacocasatexas.com")
    expect(page.locator(".picture path.crossing")).to_have_count(1)
    page.get_by_role("button", name="Merge groups").click()
    page.get_by_role("row").filter(has_text="r15").get_by_role("button", name="Take out").click()

    after = run("--fixes", download(page, tmp_path / "fixes.csv"))
    assert before["r16"] != before["r11"] == before["r15"]
    assert after["r16"] == after["r11"] != after["r15"] is None


def test_calling_a_value_wrong_or_ignoring_it_takes_it_out(page, example, tmp_path):
    page.goto(example + "#review")
    page.get_by_role("button", name="Value is wrong").click()
    page.goto(example + "#record/r9")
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
    expect(page.locator("#view")).to_contain_text("0 groups and 0 records found")


def test_decisions_are_kept_taken_back_and_never_contradictory(page, example):
    page.goto(example + "#review")
    merge, status = page.get_by_role("button", name="Merge groups"), page.locator("#status")
    merge.click()
    page.reload()
    expect(merge).to_have_attribute("aria-pressed", "true")
    page.get_by_role("button", name="Take out").click()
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
    page.keyboard.press("Space")
    expect(page.locator("#status")).to_have_text("1 decision made")


def test_every_view_fits_a_narrow_dark_screen(page, example):
    page.set_viewport_size({"width": 360, "height": 700})
    page.emulate_media(color_scheme="dark")
    page.goto(example)
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    views = {
        "overview": "18 of 20", "groups": "3 groups", "review/weak": "Review", "review/x": "Review",
        "group/" + page.evaluate("data.groups[1].id"): "Taco Casa", "record/r19": "Taco Casa",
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
    search(page, "harbelbooks.com").get_by_role("link", name="Quillon").first.click()
    assert page.locator("#view h1").text_content() == HOSTILE
    expect(page.locator("#view .eyebrow").first).to_have_text(f"Record {HOSTILE_ID}")
    page.get_by_role("button", name="Take out of its group").click()
    page.locator("#view .lead a").first.click()
    expect(page.locator("#view")).to_contain_text("javascript:alert(1)")
    links = page.locator("a[href]").evaluate_all("all => all.map((a) => a.protocol)")
    assert set(links) == {"file:", "https:"}
    assert page.locator("img").count() == 0
    with download(page, tmp_path / "fixes.csv").open(encoding="utf-8", newline="") as file:
        [fix] = csv.DictReader(file)
    assert (fix["action"], fix["record_id"]) == ("alone", HOSTILE_ID)
