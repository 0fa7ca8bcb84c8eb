"""The chains table and the details, as `link()` gives them."""

import pandas as pd
import pyarrow as pa

from grouplink_core import link

COLUMNS = ["name", "address", "city", "state", "category", "website"]
SHOPS = pd.DataFrame(
    [
        *[("Koru Café", "1 Quay St", "Salem", "OR", "Bakery", "koru-old.example")] * 5,
        ("Koru Cafe", "1 Quay Street", "Salem", "OR", "Bakery", "korucafe.example"),
        ("Koru Cafe", "20 Hill Rd", "Salem", "MA", "Tea & Coffee", "korucafe.example"),
        ("Koru Cafe", "31 Pond Rd", "Salem", "MA", "Tea & Coffee", "korucafe.example"),
        ("KORU CAFE", "300 Lake Ave", "Lowell", "MA", "Tea & Coffee", "korucafe.example"),
        *[("Moa Books", "7 Fern Lane", "Lowell", "MA", "Books", "moabooks.example")] * 4,
    ],
    columns=COLUMNS,
)


def test_each_site_has_one_say_and_values_are_shown_as_written():
    rows, chains = link(SHOPS, chains=True)
    assert list(rows)[6:] == COLUMNS
    [chain] = chains.drop(columns="confidence").to_dict("records")
    assert list(chain.pop("spellings")) == ["Koru Cafe", "Koru Café"]
    assert "domain:korucafe.example" in chain.pop("match_keys")
    assert chain == {
        "group_id": rows.group_id[0],
        "group_name": "Koru Cafe",
        "sites": 4,
        "records": 9,
        "main_domain": "korucafe.example",
        "main_category": "Tea & Coffee",
        "towns": 3,
        "regions": 2,
        "main_region": "MA",
    }


def test_what_the_input_does_not_say_is_empty_and_an_arrow_table_stays_one():
    given = pa.Table.from_pandas(SHOPS[["name", "address", "website"]])
    rows, chains = link(given, details=True, chains=True)
    assert rows["group_sites"].to_pylist() == [4] * 9 + [1] * 4
    [chain] = chains.select(["main_category", "towns", "regions", "main_region"]).to_pylist()
    assert set(chain.values()) == {None}


def test_with_no_group_the_table_has_only_its_columns():
    _, chains = link(SHOPS.tail(4), chains=True)
    assert chains.shape == (0, 12)


def test_people_have_no_sites():
    rows = link(SHOPS, {"preset": "organisations"}, details=True)
    assert rows.site_id.isna().all()
    assert rows.group_sites.isna().all()
    assert rows.group_size.iloc[-1] == 4
