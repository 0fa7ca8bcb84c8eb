import phonenumbers
import pytest

from grouplink_core.cleaning import phones
from tests.cleaning.support import cleaned, usable_values, values_by_cell

PHONES = {
    "(212) 555-0147": ["2125550147"],
    "+1 212-555-0147": ["2125550147"],
    "1.212.555.0147": ["2125550147"],
    "tel:+12125550147": ["2125550147"],
    "tel:+1-212-555-0147;ext=12": ["2125550147"],
    "2125550147.0": ["2125550147"],
    "212-555-0147 x204": ["2125550147"],
    "212-555-0147, ext. 9": ["2125550147"],
    "２１２－５５５－０１４７": ["2125550147"],
    "020 7946 0321": ["2079460321"],
    "2079460321": ["2079460321"],
    "+44 (0)20 7946 0321": ["2079460321"],
    "0044 20 7946 0321": ["2079460321"],
    "442079460321": ["2079460321"],
    "089 / 4455667": ["894455667"],
    "212-555-0147; 212-555-0148": ["2125550147", "2125550148"],
    "212-555-0147 / 212-555-0148": ["2125550147", "2125550148"],
    "212-555-0147 or 212-555-0148": ["2125550147", "2125550148"],
    "Tel 212-555-0147 Fax 212-555-0148": ["2125550147", "2125550148"],
    "+30 210 555 0147 +30 210 555 0148": ["2105550147", "2105550148"],
    "212 555 0147 (shop), 671 (office)": ["2125550147"],
    "1445980000000": [],
    "212.555.0147": ["2125550147"],
    "212-555-0147 (home)": ["2125550147"],
    "555-0147 home": ["5550147"],
    "٢١٢ ٥٥٥ ٠١٤٧": ["2125550147"],
    "۲۱۲-۵۵۵-۰۱۴۷": ["2125550147"],
    "२१२ ५५५ ०१४७": ["2125550147"],
    "+7 495 555-01-47 доб. 123": ["4955550147"],
    "+7 495 555-01-47, доб. 123": ["4955550147"],
    "+7 495 555-01-47 (доб.123)": ["4955550147"],
    "03-5555-0147 内線12": ["355550147"],
    "03ー5555ー0147": ["355550147"],
    "02-555-0147 (내선 12)": ["25550147"],
    "02-555-0147~8": ["25550147"],
    "011 5555-0147 ramal 22": ["1155550147"],
    "(212) 555-CATS": ["2125552287"],
    "(212) 555-TAXI": ["2125558294"],
    "tel: 212 555 TAXI": ["2125558294"],
    "1-800-GO-LARKS": ["8004652757"],
    "1-800-LARKSPURS": ["8005275778"],
    "1 800 555 LARK": ["8005555275"],
    "+52 1 55 5555 0147": ["5555550147"],
    "2.125550147E+09": ["2125550147"],
    "2.12555014E+09": ["2125550140"],
    "2.12556E+09": [],
    "000-000-0000": [],
    "999-999-9999": [],
    "123-456-7890": [],
    "N/A": [],
    "none": [],
    "-": [],
    "112": [],
}


def test_every_way_of_writing_a_number_gives_its_national_digits():
    assert values_by_cell("phone", PHONES) == PHONES


def test_each_countrys_examples_are_read_as_phonenumbers_reads_them():
    forms, kinds = phonenumbers.PhoneNumberFormat, phonenumbers.PhoneNumberType
    cases = {
        (phonenumbers.format_number(number, form), region, str(number.national_number))
        for region in phonenumbers.SUPPORTED_REGIONS
        for kind in (kinds.FIXED_LINE, kinds.MOBILE, kinds.TOLL_FREE)
        if (number := phonenumbers.example_number_for_type(region, kind))
        for form in (forms.E164, forms.INTERNATIONAL, forms.NATIONAL)
    }
    cells, regions, expected = zip(*sorted(cases), strict=True)
    found = usable_values(cleaned({"phone": cells, "country": regions}))
    differing = {
        (cell, region, want)
        for cell, region, want, got in zip(cells, regions, expected, found, strict=True)
        if got != [want]
    }
    assert len(cases) > 1800
    assert differing == set()


@pytest.mark.parametrize("form", ["+1 212 {}", "(212) {}", "+44 20 7{}", "020 7{}"])
def test_numbers_that_start_alike_are_read_once(form, monkeypatch):
    asked, read = [], phones._read_head
    monkeypatch.setattr(phones, "_read_head", lambda *head: asked.append(head) or read(*head))
    found = usable_values(
        cleaned({"phone": [form.format(5_000_147 + 997 * n) for n in range(900)]})
    )
    assert len({number for [number] in found}) == 900
    assert len(asked) == 1


SAME_PHONES = [
    ("8 (495) 123-45-67", "+7 495 123-45-67", "4951234567", ["RU", "Russia", "RUS", "Россия"]),
    ("(55) 99123-4567", "+55 55 99123-4567", "55991234567", ["BR", "Brasil", " brazil "]),
    ("011 15-2345-6789", "+54 9 11 2345-6789", "91123456789", ["Argentina"]),
    ("06 1 234 5679", "+36 1 234 5679", "12345679", ["Magyarország"]),
    ("138 0013 8001", "+86 138 0013 8001", "13800138001", ["中国", "P.R. China"]),
    ("011 44 20 7946 0321", "+44 20 7946 0321", "2079460321", ["U.S.A.", "United States"]),
]


def test_a_country_is_known_by_its_codes_and_names():
    rows = [(c, n, name) for *cells, n, names in SAME_PHONES for name in names for c in cells]
    cells, numbers, countries = zip(*rows, strict=True)
    found = usable_values(cleaned({"phone": cells, "country": countries}))
    assert found == [[number] for number in numbers]


@pytest.mark.parametrize("case", SAME_PHONES[:5], ids=lambda case: case[3][0])
def test_with_no_country_column_the_files_own_is_inferred(case):
    assert usable_values(cleaned({"phone": case[:2]})) == [[case[2]]] * 2


def test_area_codes_are_not_taken_for_countries():
    db = cleaned({"phone": ["(55) 99123-4567", "(51) 99123-4567", "(11) 3123-4567"]})
    assert usable_values(db) == [["55991234567"], ["51991234567"], ["1131234567"]]


@pytest.mark.parametrize("column", ["phone", None])
def test_an_ignore_meets_a_phone_as_typed_and_as_the_report_writes_it(column):
    rows = {
        "phone": ["+49 6221 1234567", "8 (495) 123-45-67", "011 15-2345-6789", "+49 6221 7654321"],
        "country": ["DE", "Russia", "AR", "DE"],
    }
    compared = [number for [number] in usable_values(cleaned(rows))]
    for given in (rows["phone"], compared):
        db = cleaned(rows, [("ignore", None, column, value) for value in given[:3]])
        assert usable_values(db) == [[], [], [], ["62217654321"]]


def test_colleagues_share_the_exchange_of_their_numbers():
    db = cleaned({"phone": ["212-555-0147", "+1 212 555 9921"]}, preset="organisations")
    assert usable_values(db) == [["212555xxxx"]] * 2


def test_an_exchange_can_be_ignored_as_the_report_writes_it():
    fixes = [("ignore", None, "phone", "212555xxxx")]
    db = cleaned({"phone": ["212-555-0147", "312-555-0147"]}, fixes, preset="organisations")
    assert usable_values(db) == [[], ["312555xxxx"]]
