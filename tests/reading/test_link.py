"""`link()` on frames of every make, and on values as people write them."""

import doctest
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from grouplink_core import GrouplinkError, api, link
from grouplink_core.schemas import OUR_COLUMNS
from tests.reading.support import GROUPS, HEADER, ROWS, TOWNS, frame, groups_in, linked, save


def odd_types():
    listings = frame().astype({"name": "category", "url": object, "location": "string[python]"})
    listings["phone"] = pd.to_numeric(listings.phone.str.replace(" ", ""), errors="coerce")
    listings[7] = [1, "a", None, 2.5, b"\xff", {"a": 1}, [1], object, "\ud800", pd.NA]
    listings["when"] = pd.date_range("2026-01-01", periods=10, tz="Europe/London")
    listings["month"] = pd.period_range("2026-01", periods=10, freq="M")
    listings["half"] = np.ones(10, "float16")
    listings["nothing"] = None
    return listings.set_axis(pd.MultiIndex.from_arrays([[1] * 10, list("aabbccddee")]))


def nested():
    listings = frame().drop(columns=["name", "phone", "url"])
    listings["names"] = [{"primary": row[1]} for row in ROWS]
    listings["phones"] = [[row[2]] if number % 2 else row[2] for number, row in enumerate(ROWS)]
    listings["websites"] = [np.array([row[3]]) for row in ROWS]
    return listings


FRAMES = {
    "odd types": odd_types,
    "nested": nested,
    "id in the index": lambda: frame().set_index("id").iloc[::-1],
    "repeated headers": lambda: frame().assign(x="").set_axis([*HEADER, "phone"], axis=1),
}


@pytest.mark.parametrize("name", FRAMES)
def test_any_frame_gives_the_clean_groups_and_comes_back_as_it_was(name):
    listings = FRAMES[name]()
    result = link(listings)
    assert groups_in(result.iloc[:, :6].reset_index(drop=True)) == GROUPS
    assert tuple(result.columns[:6]) == OUR_COLUMNS
    pd.testing.assert_frame_equal(listings, FRAMES[name]())
    pd.testing.assert_frame_equal(result.iloc[:, 6:], listings, check_column_type=False)


def test_our_own_output_can_be_fed_back_twice():
    first = link(frame())
    third = link(link(first))
    pd.testing.assert_frame_equal(third.iloc[:, :6], first.iloc[:, :6])
    assert third.columns.is_unique
    assert third["input_group_size"].tolist() == first.group_size.tolist()


def test_settings_come_as_a_dict_or_a_file(tmp_path):
    listings = frame().rename(columns={"name": "who"})
    assert groups_in(link(listings, save(tmp_path, "columns: {who: name}", "a.yaml"))) == GROUPS
    with pytest.raises(GrouplinkError, match="`kk` is not a setting"):
        link(listings, {"kk": 1})
    with pytest.raises(GrouplinkError, match="not list"):
        link(ROWS)


@pytest.mark.parametrize(
    "listings",
    [frame([]), frame(ROWS[:1]), frame(ROWS[-2:]).assign(phone=None), frame(ROWS[-2:])[["name"]]],
    ids=["no rows", "one row", "no phone", "only names"],
)
def test_next_to_nothing_is_a_result(listings):
    result = link(listings)
    assert result.role.tolist() == ["alone"] * len(listings)
    assert result.group_size.tolist() == [1] * len(listings)
    assert result.group_id.dropna().is_unique


def shops(column, values, country="GB"):
    """Namesakes that the paper's rules link by one column, or not at all."""
    rows = {"id": [str(n) for n in range(len(values))], "name": "Red Lion", column: values}
    places = [TOWNS[number % 4] for number in range(len(values))]
    return pd.DataFrame(rows).assign(location=places, country=country)


SAME = {
    "phone": [
        "020 7946 0958", "+44 20 7946 0958", "+44 (0)20 7946 0958", "0044 20 7946 0958",
        "2079460958", "2079460958.0", "442079460958", "2.079460958E+09", "020 7946 0958 ext. 12",
        "020-7946-0958 x7", "tel:+442079460958", "'02079460958", '="02079460958"',
        "01632 960001; 020 7946 0958", "020\xa07946\xa00958",
    ],
    "url": [
        "https://www.bücher.de/", "bücher.de", "WWW.BÜCHER.DE", "http://bücher.de:8080/a",
        "bücher.de?utm_source=x&y=z.com", "https://xn--bcher-kva.de/#top", " //bücher.de ",
        "https://shop.bücher.de/", "bu\u0308cher.de", "http://bücher.de./",
    ],
}  # fmt: skip


@pytest.mark.parametrize("column", SAME)
def test_all_ways_to_write_a_value_meet(column):
    result = link(shops(column, SAME[column]), {"method": "paper"})
    assert result[column][result.role != "core"].tolist() == []
    assert result.group_id.nunique() == 1


def test_all_ways_to_type_a_name_meet():
    names = [
        "Café Zoë",
        "Cafe\u0301 Zoe\u0308",
        "Café\xa0Zoë",
        " CAFÉ ZOË. ",
        "Ｃａｆé Ｚｏë",
        "Café Zoë\0",
    ]
    result = link(shops("phone", ["020 7946 0958"] * 6).assign(name=names), {"method": "paper"})
    assert result.role.tolist() == ["core"] * 6


@pytest.mark.parametrize("column", ["phone", "url", "email", "address"])
def test_a_placeholder_is_no_evidence(column):
    values = ["N/A", "none", "-", "000-000-0000", "NULL", "unknown"] * 4
    assert linked(shops(column, values), method="paper") == set()


def test_the_country_na_is_namibia():
    phones = ["061 234 567", "+264 61 234 567", "061234567", "26461234567"]
    result = link(shops("phone", phones, "NA").assign(name="Kiwi"), {"method": "paper"})
    assert result.group_name.tolist() == ["Kiwi"] * 4
    assert result.role.tolist() == ["core"] * 4


def test_the_example_in_the_docstring():
    assert tuple(doctest.testmod(api)) == (0, 3)


def test_heavy_libraries_are_imported_only_when_needed(tmp_path):
    script = """
import pathlib, sys, grouplink_core
assert not {"duckdb", "pydantic"} & set(sys.modules)
from grouplink_core import reading, writing
from grouplink_core.sql import database
reading.read_records(database.connect(), pathlib.Path(sys.argv[1]), grouplink_core.Config())
heavy = {"pyogrio", "python_calamine", "xlsxwriter"} & set(sys.modules)
assert not heavy, heavy
grouplink_core.link
assert "dagster" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script, save(tmp_path, "name\nA\n")], check=True)


def test_a_memory_limit_is_any_size_and_nothing_else():
    frame = pd.DataFrame({"name": ["Kiwi Cafe"]})
    assert len(link(frame, {"run": {"memory_limit": "0.5 GiB"}})) == 1
    with pytest.raises(GrouplinkError, match=r"run\.memory_limit.*such as 2GB"):
        link(frame, {"run": {"memory_limit": "lots"}})
