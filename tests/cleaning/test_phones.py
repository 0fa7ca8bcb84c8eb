import phonenumbers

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


def test_the_sql_agrees_with_phonenumbers_on_each_countrys_example():
    forms = (phonenumbers.PhoneNumberFormat.E164, phonenumbers.PhoneNumberFormat.INTERNATIONAL)
    cases = [
        (phonenumbers.format_number(number, form), region, str(number.national_number))
        for region in sorted(phonenumbers.SUPPORTED_REGIONS)
        if (number := phonenumbers.example_number(region)) and number.national_number >= 10**5
        for form in forms
    ]
    cells, regions, expected = zip(*cases, strict=True)
    found = usable_values(cleaned({"phone": cells, "country": regions}))
    differing = {want for want, got in zip(expected, found, strict=True) if got != [want]}
    assert len(cases) > 400
    assert differing <= {"12345678", "123456789", "1234567890"}  # these look like placeholders


def test_a_trunk_prefix_other_than_zero_goes_where_the_country_is_known():
    db = cleaned({"phone": ["8 (495) 555-01-47", "+7 495 555 0147"], "country": ["RU", "RU"]})
    assert usable_values(db) == [["4955550147"]] * 2


def test_colleagues_share_the_exchange_of_their_numbers():
    db = cleaned({"phone": ["212-555-0147", "+1 212 555 9921"]}, preset="organisations")
    assert usable_values(db) == [["212555xxxx"]] * 2
