"""Whatever is decided and undone on the page, a rerun gives the groups and names that it showed."""

import random
from collections import Counter

import pandas as pd
import pytest

from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.reading import read_fixes, read_frame, store_link_fixes
from grouplink_core.review import Review
from grouplink_core.review.report.contents import Room
from grouplink_core.sql.database import connect
from tests.review.publishing import chain, papas, payments, publish, weigh
from tests.system import reviewing
from tests.system.reviewing import follow, press

pytestmark = pytest.mark.system

RUNS = 25
NAMES = [
    "Harbel Books",
    "harbel books",
    "Quillon",
    "=SUM(A1)",
    'Zed, "the" Café; Bar',
    "本屋",
    "New",
]
# So that there are questions of each kind, whatever the model makes of these rows.
DOUBTS = [
    ("papa", "Papa ", 0.6, True), ("quillon", "QUILLON ", 0.6, True),
    ("harbel", "Harbel", 0.4, False),
    ("ink", ("Ink", "INK"), 0.4, False), ("zed", ("Zan", "Quillon", "ZAN", "HARBEL"), 0.3, False),
]  # fmt: skip


def shops():
    """Namesakes, a pair, sites listed twice, names in several scripts, and lone shops."""
    harbel = chain("Harbel Books", "harbel.com", 5)
    lone = [
        "Inkwright",
        "INKWRIGHT",
        "Harbel",
        "ΟΔΟΣ",
        "Café 本屋さん",
        "Mill; Inkwright",
        "-1+a",
        "?",
    ]
    return pd.concat([
        harbel,
        harbel[:2].assign(id=["again1", "again2"], name=["HARBEL BOOKS LTD", "Harbel Books"]),
        chain("Harbel Books", "harbel.com", 3, region="HI", prefix="hi"),
        chain("Quillon", "quillon.com", 4, category="pets"),
        chain("Quillon", "lodge.co.nz", 4, category="inn", region="WA", prefix="w"),
        chain("Zanwick Tools", "zanwick.com", 2, category="tools"),
        chain("ローソン", "lawson.co.jp", 4, prefix="j").assign(
            name=[f"ローソン{town}店" for town in ("渋谷", "新宿", "上野", "品川")]
        ),
        papas(),
        *(chain(name, "", 1, region=f"R{n}", prefix=f"l{n}x") for n, name in enumerate(lone)),
    ])  # fmt: skip


class Reviewer:
    """Does what the page offers, at random."""

    def __init__(self, page, seed):
        self.page, self.random = page, random.Random(seed)

    def click_any(self, selector, most=1):
        found = self.page.locator(selector)
        count = found.count()
        for place in self.random.sample(range(count), min(count, self.random.randint(1, most))):
            found.nth(place).click()
        return count > 0

    def act(self):
        """Says what it did, if it did anything."""
        actions = [self.answer, self.undo, self.on_groups, self.on_sites, self.on_sites]
        return self.random.choice(actions)()

    def answer(self):
        self.go("review")
        return self.click_any(".question .choices button") and "answer"

    def undo(self):
        self.go("decisions")
        return self.click_any(".decision button") and "undo"

    def on_groups(self):
        self.go("groups")
        self.click_any("#view tbody .tick", 3)
        return self.finish()

    def on_sites(self):
        for _ in range(self.random.randint(1, 2)):
            names = self.page.evaluate("sites.flatMap((site) => [site.name, site.region ?? 'a'])")
            reviewing.search(self.page, self.random.choice(names)[: self.random.randint(2, 9)])
            where = self.random.choice(
                [".card:last-child thead", ".card:last-child tbody", "tbody"]
            )
            self.click_any(f"#view {where} .tick", 3)
        return self.finish()

    def finish(self):
        offered = self.page.locator("#selection .choices button:enabled").all_inner_texts()
        label = self.random.choice(offered) if offered else None
        if label == "Rename":
            reviewing.name_it(self.page, self.random.choice(NAMES))
        elif label:
            press(self.page.locator("#selection"), label)
        if self.page.locator("#selection").is_visible():
            press(self.page, "Clear")
        return label

    def go(self, section):
        if not self.page.url.endswith(f"#{section}"):
            follow(self.page.locator(f"nav a[href='#{section}']"))


@pytest.mark.parametrize(("preset", "rows"), [("chains", shops), ("companies", payments)])
def test_a_rerun_gives_what_the_page_showed(browser, tmp_path, preset, rows):
    config, done = Config(preset=preset), Counter()
    with connect() as db, browser.new_context(viewport={"width": 1400, "height": 2400}) as context:
        read_frame(db, rows(), config)
        run_stages(db, config)
        first = weigh(publish(rows(), tmp_path / "first", preset=preset), *DOUBTS)
        page = context.new_page()
        faults, address = reviewing.watched(page), reviewing.report_of(first)
        for seed in range(RUNS):
            # Of five runs, one reviews the last rerun's report, and one a page that holds a part.
            if seed % 5 >= 3:
                later = Review.of(db, config)
                room = Room(records=22, questions=3) if seed % 5 == 4 else None
                page.goto(reviewing.report_of(later.folder, room=room))
            else:
                page.goto("about:blank")
                page.goto(address)
            reviewer = Reviewer(page, seed)
            done.update(reviewer.act() for _ in range(reviewer.random.randint(3, 8)))
            if seed % 2:
                page.reload()
            with page.expect_download() as started:
                page.locator("#view h1").press("d")
            started.value.save_as(tmp_path / "fixes.csv")
            store_link_fixes(db, read_fixes([tmp_path / "fixes.csv"]))
            GROUPS_STAGE.run(db, config)
            linked = reviewing.linked_groups(db.table("groups").df(), page)
            assert linked == reviewing.shown_groups(page), (tmp_path / "fixes.csv").read_text(
                "utf-8"
            )
            page.evaluate("localStorage.clear()")
    assert faults == []
    assert {"answer", "undo", "Merge", "Split off", "Dissolve", "Take out", "Rename"} <= set(done)
