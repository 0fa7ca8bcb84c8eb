"""Codes in the input, which may be a row's id or its site's."""

import hashlib

import pandas as pd
import pytest

from grouplink_core import Config
from grouplink_core.columns import chosen_headers
from grouplink_core.reading import read_frame
from tests.reading.made_up import cells, listings
from tests.reading.support import as_csv, database, read, records, refusal, save


def visits(header):
    shops = listings(["code", "name", "address"], 10)
    return as_csv([[header, "name", "address", "visit"], *([*s, n] for s in shops for n in "12")])


@pytest.mark.parametrize("header", ["id", "business_id", "Permit No"])
def test_a_code_that_repeats_with_one_name_and_address_is_the_site(tmp_path, header):
    path = save(tmp_path, visits(header))
    layout, found = read(path)
    assert chosen_headers(layout)["site"] == [header]
    assert (len({r["id"] for r in found}), len({r["site"] for r in found})) == (20, 10)
    assert "'L00000' is repeated" in refusal(path, columns={header: "id"})


def test_a_code_that_strangers_share_is_no_site(tmp_path):
    rows = [[f"K{n // 2}", *row] for n, row in enumerate(listings(["brand", "address"], 40))]
    for header in ("Permit No", "business_id"):
        layout, _ = read(save(tmp_path, as_csv([[header, "name", "address"], *rows])))
        assert list(chosen_headers(layout)) == ["name", "address"]


def test_a_row_that_comes_twice_costs_no_other_row_its_id(tmp_path):
    rows = listings(["code", "name", "address"], 50)
    found = records(save(tmp_path, as_csv([["id", "name", "address"], *rows, rows[0]])))
    assert [record["id"] for record in found[1:-1]] == [row[0] for row in rows[1:]]
    assert found[-1]["id"] == found[0]["id"] + "-2"


def test_a_stores_id_that_two_strangers_share_is_no_reason_to_refuse(tmp_path):
    rows = listings(["code", "name", "address"], 50)
    rows[1][0] = rows[0][0]
    found = records(save(tmp_path, as_csv([["Store ID", "name", "address"], *rows])))
    assert [record["id"] for record in found[2:]] == [row[0] for row in rows[2:]]
    assert len({record["id"] for record in found}) == 50


def test_a_newly_recognised_id_is_suggested_and_hashes_stay_as_they_were():
    frame = pd.DataFrame({"name": ["A", "B"], "Licence No": ["7", "8"], "zip": [14807.0, None]})
    frame["phone"] = [6145550100.0, None]
    layout = read_frame(database(), frame, Config())
    assert "--column 'Licence No=id' makes it the id" in layout.notes[-1]
    # The phone is hashed as it is compared. The postcode is too new a meaning to have a say.
    text = b"licenceno\x1e7\x1fname\x1eA\x1fphone\x1e6145550100\x1fzip\x1e14807.0"
    assert cells("postcode")[0] == ("14807",)
    [(record_id,)] = database().execute("SELECT record_id FROM records WHERE rec = 0").fetchall()
    assert record_id == "r" + hashlib.md5(text).hexdigest()[:16]
