import random

import jellyfish
import pytest

from grouplink_core.sql.database import connect, scalar
from tests.cleaning.support import cleaned, field

NAMES = {
    "  LARKSPUR   Tea ": "larkspur tea",
    "The Larkspur Tea Co., Ltd.": "larkspur tea",
    "Larkspur Tea, The": "larkspur tea",
    "Larkspur Tea GmbH & Co. KG": "larkspur tea",
    "Larkspur Tea #1042": "larkspur tea",
    "Larkspur™ Tea": "larkspur tea",
    "Moe’s & Flo's": "moes flos",
    "Moe's and Flo's": "moes flos",
    "Q&Z": "qz",
    "Café Größe": "cafe grosse",
    "Żółć Łąka": "zolc laka",
    "ΦΟΎΡΝΟΣ Νίκος": "φουρνοσ νικοσ",
    "Пекарня «Утро»": "пекарня утро",
    "ＬＡＲＫ　２４": "lark 24",
    "青葉カフェ駅前店": "青 葉 カフェ 駅 前 店",
    "किराना दुकान": "किराना दुकान",
    "Moa Holdings LLC DBA Larkspur Tea": "larkspur tea",
    "Moa Ltd, T/A Larkspur Tea": "larkspur tea",
    "Moa Ltd (trading as Larkspur Tea)": "larkspur tea",
    "SQ *LARKSPUR TEA": "larkspur tea",
    "SARL Larkspur Tea": "larkspur tea",
    "ООО «Утро»": "утро",
    "株式会社青葉": "青 葉",
    "㈱青葉": "青 葉",
    "Sandbar Grill": "sandbar grill",
    "VACANT": None,
    "Vacant Moon Records": "vacant moon records",
    "Limited": "limited",
    "None": "none",
    "N/A": None,
    "---": None,
    "": None,
}


def test_names_lose_case_accents_punctuation_and_legal_forms_in_any_script():
    assert dict(zip(NAMES, field(cleaned({"name": list(NAMES)}), "name"), strict=True)) == NAMES


def test_a_branch_label_is_part_of_the_name_but_not_of_its_stem():
    db = cleaned({"name": ["Larkspur - King Street", "Larkspur (Airport)", "Lark-Spur"]})
    assert field(db, "name") == ["larkspur king street", "larkspur airport", "lark spur"]
    assert field(db, "stem") == ["larkspur", "larkspur", "lark spur"]


def test_a_multi_cell_is_a_set_and_na_can_be_a_country():
    db = cleaned({"category": ["Tea; CAFÉ", "cafe;tea;tea", "n/a"], "country": ["NA", "", "-"]})
    assert field(db, "category") == ["cafe;tea", "cafe;tea", None]
    assert field(db, "country") == ["na", None, None]


def test_duckdb_and_jellyfish_agree_on_jaro_winkler():
    rng, db = random.Random(0), connect()
    for _ in range(300):
        one = "".join(rng.choices("abcde ", k=rng.randint(2, 14)))
        other = "".join(rng.choice("abcde") if rng.random() < 0.2 else c for c in one + "a")
        assert scalar(db, "SELECT jaro_winkler_similarity($1, $2)", one, other) == pytest.approx(
            jellyfish.jaro_winkler_similarity(one, other)
        )


def test_several_category_columns_give_one_sorted_value():
    db = cleaned({"shop": ["Bakery", None, None], "amenity": ["cafe", "Cafe", None]})
    assert field(db, "category") == ["bakery;cafe", "cafe", None]
