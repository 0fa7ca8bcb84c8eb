from tests.cleaning.support import cleaned, field, usable_values

ROWS = {
    "name": ["Larkspur", "Larkspur - Quay", "Quillon"],
    "phone": ["212-555-0147", "212-555-0148", "+1 212 555 0147"],
    "url": ["larkspur.com", "https://www.larkspur.com/quay", None],
    "category": ["tea;cafe", "tea", "books"],
}


def test_the_last_set_of_a_cell_wins_and_the_export_is_unchanged():
    db = cleaned(ROWS, [("set", "r2", "url", "first.com"), ("set", "r2", "url", "Quillon.com/")])
    assert usable_values(db)[2] == ["2125550147", "quillon.com"]
    assert "Quillon.com/" not in str(db.execute("FROM records").fetchall())


def test_a_set_to_nothing_clears_the_cell():
    assert usable_values(cleaned(ROWS, [("set", "r0", "url", None)]))[0] == ["2125550147"]


def test_a_dropped_record_has_no_cleaned_rows():
    db = cleaned(ROWS, [("drop", "r0", None, None)])
    assert field(db, "rec") == [1, 2]
    assert usable_values(db)[0] == []


def test_an_ignore_meets_the_value_however_either_is_written():
    fixes = [
        ("ignore", None, "phone", "(212) 555 0147"),
        ("ignore", None, None, "www.larkspur.com"),
    ]
    db = cleaned(ROWS, fixes)
    assert usable_values(db) == [[], ["2125550148"], []]
    assert field(db, "name") == ["larkspur", "larkspur quay", "quillon"]


def test_names_and_categories_can_be_ignored_too():
    db = cleaned(ROWS, [("ignore", None, "name", "LARKSPUR"), ("ignore", None, "category", "Tea")])
    assert field(db, "name") == [None, None, "quillon"]
    assert field(db, "category") == ["cafe", None, "books"]
