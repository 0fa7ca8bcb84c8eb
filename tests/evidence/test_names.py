"""Chains found from their names alone, in one register with no websites."""

import random

import pandas as pd
import pytest

from grouplink_core import Config, link
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect, scalar
from tests.evidence.support import WORDS

TOWNS = [f"{word}ton" for word in WORDS[:40]]
TRADES = ["Bakery", "Grill", "Salon", "Books", "Garage", "Florist"]
PATTERNS = {
    "Quillon": ["Quillon Station {town}", "Quillon Tankstelle", "Quillon {town}"],
    "Mürzel": ["Mürzel {town}", "Mürzel {town}", "Muerzel {town}"],
    "Harvick & Dunn": ["Harvick & Dunn #{n}", "{town} Harvick & Dunn", "HARVICK AND DUNN {n}"],
    "Ostrel": ["Ostrel", "Ostrel", "SQ *OSTREL {n}", "{town} Foods LLC DBA Ostrel", "Cafe Ostrel"],
    "Pim-Pam": ["Pim-Pam {town}"],
}


@pytest.fixture(scope="module")
def linked():
    rng, rows = random.Random(0), []

    def add(chain, pattern):
        town = rng.choice(TOWNS)
        name = pattern.format(town=town, n=rng.randrange(100, 9999), trade=rng.choice(TRADES))
        address = f"{len(rows) + 1} Mill Street"
        rows.append({"name": name, "address": address, "city": town, "notes": chain})

    for chain, patterns in PATTERNS.items():
        for n in range(15):
            add(chain, patterns[n % len(patterns)])
    for word in WORDS[40:]:
        add(None, word + " {trade}")
    for pattern in ["Ostrel Pest Control", "Vacant", "Vacant", "Vacant", "VACANT"]:
        add(None, pattern)
    for town in TOWNS[:12]:
        for trade in TRADES[:3]:
            rows.append({"name": f"{town} {trade}", "address": f"{len(rows)} Elm", "city": town})
    return link(pd.DataFrame(rows), {"columns": {"notes": "none"}}, details=True)


@pytest.mark.parametrize("chain", PATTERNS)
def test_a_chain_is_whole_and_named_as_people_spell_it(linked, chain):
    members = linked[linked.notes == chain]
    assert set(zip(members.group_name, members.group_size, strict=True)) == {(chain, 15)}


def test_towns_trades_strangers_and_missing_names_make_no_chain(linked):
    assert linked[linked.notes.isna() & linked.group_id.notna()].name.tolist() == []


def test_a_grouped_record_has_a_confidence_which_is_lower_for_a_doubtful_one(linked):
    grouped = linked.group_id.notna()
    assert linked.confidence[grouped].between(0, 1).all()
    assert linked.confidence[~grouped].isna().all()
    by_name = linked.groupby("name").confidence.mean()
    assert by_name["Cafe Ostrel"] < by_name["Ostrel"]


def test_the_first_row_counts_like_any_other_for_a_name_that_only_mentions_its_brand():
    trades = ["cafe", "bar", "bar", "bar", "bar"]
    rows = [{"name": "Ostrel", "category": trade} for trade in trades]
    rows += [{"name": "Moa Ostrel Lounge", "category": "cafe"}]
    rows += [{"name": f"{w} Goods", "category": TRADES[n % 6]} for n, w in enumerate(WORDS)]

    def chance(ordered):
        db = connect()
        read_frame(db, pd.DataFrame(ordered), Config())
        run_stages(db, Config())
        weighed = "evidence JOIN cleaned_records USING (rec) WHERE name = 'moa ostrel lounge'"
        return scalar(db, f"SELECT chance FROM {weighed}")

    assert chance(rows) == chance(rows[::-1]) > 0
