"""Names that no reader would take for a chain, and some like them that are one."""

import pandas as pd
import pytest

from grouplink_core import link
from tests.evidence.support import WORDS

TOWNS = [f"{word}ton" for word in WORDS[:60]]
OTHERS = [f"{word} Florist" for word in WORDS[60:]]


def groups_of(names, **columns):
    """The name and size of each group, among unrelated shops. Row n is in the nth town."""
    every = [*names, *OTHERS]
    frame = pd.DataFrame({"name": every, "city": [TOWNS[n % 60] for n in range(len(every))]})
    for column, cells in columns.items():
        frame[column] = pd.Series(cells)
    linked = link(frame, {"preset": "chains"})
    return linked.dropna(subset="group_id").group_name.value_counts().to_dict()


def branches(pattern, count=14):
    return [pattern.format(town) for town in TOWNS[:count]]


@pytest.mark.parametrize(
    "pattern", ["Алкогольные напитки {}", "Materiales {}", "โรงเรียน{}", "Hsptl {}"]
)
def test_goods_and_short_forms_of_trades_are_no_chain(pattern):
    country = {"А": "RU", "M": "MX", "โ": "TH", "H": "US"}[pattern[0]]
    assert groups_of(branches(pattern), country=[country] * (14 + len(OTHERS))) == {}


def test_words_that_only_hint_at_a_trade_are_a_chain_with_their_places():
    assert groups_of(branches("Signature Healthcare of {}")) == {"Signature Healthcare": 14}


def test_a_word_that_stands_behind_many_names_is_no_chain():
    behind = [f"{word} Vrokle" for word in WORDS[100:120]]
    assert groups_of(branches("Vrokle {}", 8) + behind) == {}
    assert groups_of(branches("Vrokle {}", 8)) == {"Vrokle": 8}


def test_a_word_that_many_different_words_follow_is_no_chain():
    words = "happy bright little lucky gentle honest humble merry noble quiet simple sweet wise"
    assert groups_of([f"Vrokle {word}" for word in words.split()]) == {}


def test_a_word_whose_sites_give_the_domains_of_many_others_is_no_chain():
    owners = WORDS[100:114]
    names = branches("Vrokle {}") + [f"{owner} Pharmacy" for owner in owners]
    assert "Vrokle" not in groups_of(names, url=[f"{owner}.com" for owner in owners] * 2)


def test_a_large_chain_joins_its_initials_where_both_are():
    long, short = branches("Norvane Carden Partners {}", 60), branches("NCP {}", 60)
    assert list(groups_of(long + short).values()) == [120]
    assert list(groups_of(long[:30] + short[30:]).values()) == [30, 30]


def test_a_chain_is_known_by_all_that_most_of_its_sites_are_called():
    names = [*branches("Calvale Fitness {}", 15), f"Calvale {TOWNS[15]}"]
    assert groups_of(names) == {"Calvale Fitness": 16}


def test_a_thai_name_keeps_its_last_mark():
    assert groups_of(branches("เชสเตอร์กริลล์ สาขา{}")) == {"เชสเตอร์กริลล์": 14}


@pytest.mark.parametrize("name", ["Olga Coffee Shop", "Toms Auto Body Shop"])
def test_a_trade_behind_a_name_is_no_known_brand(name):
    linked = link(pd.DataFrame({"name": [name, *OTHERS], "city": "Dayton"}), details=True)
    assert linked.brand_id.isna().all()


def test_a_brand_that_the_index_lists_twice_is_found():
    frame = pd.DataFrame(
        {"name": ["ファミリーマート", "ローソン"], "country": "JP", "city": "東京"}
    )
    assert link(frame, details=True).brand_id.notna().all()
