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
    "Пекарня «Утро»": "утро пекарня",
    "ＬＡＲＫ　２４": "lark 24",
    "青葉カフェ駅前店": "青 葉 カフェ 駅 前 店",
    "किराना दुकान": "किराना दुकान",
    "Moa Holdings LLC DBA Larkspur Tea": "larkspur tea",
    "Moa Ltd, T/A Larkspur Tea": "larkspur tea",
    "Moa Ltd (trading as Larkspur Tea)": "larkspur tea",
    "SARL Larkspur Tea": "larkspur tea",
    "ООО «Утро»": "утро",
    "株式会社青葉": "青 葉",
    "㈱青葉": "青 葉",
    "Sandbar Grill": "sandbar grill",
    "VACANT": None,
    "Vacant Moon Records": "vacant moon records",
    "Limited": "limited",
    "None": None,
    "N/A": None,
    "---": None,
    "": None,
}


def test_names_lose_case_accents_punctuation_and_legal_forms_in_any_script():
    assert dict(zip(NAMES, field(cleaned({"name": list(NAMES)}), "name"), strict=True)) == NAMES


SPELLINGS = {
    "vs cafe": ["V&amp;S Caf&eacute;", "V&amp;amp;S CAF&EACUTE;", "<b>V &#38; S</b> Caf&#xE9;"],
    "малина": ["Mалина", "МAЛИНA", "Малинa"],
    "moa tea": ["Mоa Tеa", "MΟA TEA", "\x1b[1;31mMoa\x1b[0m Tea", "Moa Tea_x000D_"],
    "καφε": ["KAΦE"],
    "abc deli": ["A.B.C. Deli", "A-B-C Deli", "A B C Deli", "A. B. C. Deli", "A.B.C.Deli"],
    "abc": ["A.B.C. S.A.", "A B C S.L.", "A.B.C., S. A. de C. V."],
    "jds diner": ["J.D.'s Diner", "JD's Diner"],
    "moa usa": ["Moa U.S.A.", "Moa USA, Inc."],
    "moa": [
        "Moa SL", "Moa, S.L.", "Moa S. L.", "Công ty TNHH MTV Moa", "PT. Moa Tbk", "Moa S.p.A.",
        "S.C. Moa S.R.L.", "ТОВ «Moa»", "Moa Sp. z o.o.", "Moa sp.z o. o.", "Moa Ltda - ME",
        "学校法人Moa", "Moa(株)", "（一社）Moa", "Moa有限公司", "شركة Moa", "Moa A/S",
        "CLOSED - Moa", "**CLOSED** Moa", "Coming Soon: Moa", "COMING SOON Moa", "Moa (fermé)",
        "Moa - Permanently Closed 03/2021", "[закрыт] Moa", "【閉店】Moa", "Moa - CLOSED - Closed",
        "WWW.MOA.CO.UK/BILL", "https://moa.de", "Moa.com, Inc.", "WWW MOA",
    ],
    "모아": ["주식회사모아", "모아 주식회사", "(주)모아", "㈜ 모아"],
    "moa stores luton": ["Moa Stores Ltd Luton"],
    None: [
        "REDACTED PERSONAL DATA", "Name withheld", "Sigiloso", "個人A", "Ｂ社", "Vacant - Unit 3",
        "Various", "Self-employed", "SELF EMPLOYED/ARTIST", "Retired", "学校法人", "Não informado",
        "Coming Soon", "Ltd.", "مؤسسة",
    ],
}  # fmt: skip

WHOLE = [
    "Moa Day Spa", "Moa Coop", "Closed Loop Cycles", "Case Closed", "SC Moa", "LTD Supplies",
    "Pick Me", "Various Artists Records", "Toys R Us", "Магазин BP", "iPhoneремонт",
]  # fmt: skip


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_of_one_name_are_cleaned_alike(name):
    written = SPELLINGS[name]
    found = dict(zip(written, field(cleaned({"name": written}), "name"), strict=True))
    assert found == dict.fromkeys(written, name)


def test_words_that_only_look_like_a_form_or_a_status_stay():
    assert field(cleaned({"name": WHOLE}), "name") == [name.lower() for name in WHOLE]


def test_the_stem_is_what_closing_quotation_marks_hold():
    db = cleaned({"name": ["Магазин «Тихий Дом» №5", 'Bar "Moa"', 'Moe\'s "Famous" Pies']})
    assert field(db, "stem") == ["тихии дом", "moa", "moes famous pies"]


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
