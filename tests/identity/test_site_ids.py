"""A site keeps its id from one snapshot to the next."""

import pandas as pd
import pytest

from grouplink_core import Config, GrouplinkError
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect
from tests.identity.support import publish

MARCH = [
    ("a1", "Lark", "1 Elm St"),
    ("b1", "Quill", "20 Oak Ave"),
    ("c1", "Moa", "300 Ash Rd"),
    ("d1", "Tui", None),
]
APRIL = [
    ("a2", "Lark Cafe", "1 Elm Street"),  # other visits, and another usual name
    ("a3", "Lark Cafe", "1 Elm Street"),
    ("a4", "Lark", "1 Elm St"),
    ("b1", "Quill & Ink", "22 Oak Avenue"),  # the same record, corrected
    ("d1", "Tui", None),
    ("e1", "Weka", "7 Fir Rd"),
]


def site_ids(project, snapshot, rows):
    db = connect()
    read_frame(db, pd.DataFrame(rows, columns=["id", "name", "address"]), Config())
    run_stages(db, Config())
    publish(project, snapshot, db)
    query = "SELECT record_id, site_id FROM records JOIN site_ids USING (rec)"
    return dict(db.execute(query).fetchall())


def test_an_id_follows_what_the_rows_say_or_else_their_record_ids(tmp_path):
    march, april = site_ids(tmp_path, "03", MARCH), site_ids(tmp_path, "04", APRIL)
    assert len(set(march.values())) == 4
    assert april["a2"] == april["a3"] == april["a4"] == march["a1"]
    assert (april["b1"], april["d1"]) == (march["b1"], march["d1"])
    assert april["e1"] not in march.values()

    # One site comes back, and another shop takes the name and address that a site began with.
    rows = [("c2", "Moa", "300 Ash Rd"), ("f1", "Quill", "20 Oak Ave"), APRIL[3]]
    may = site_ids(tmp_path, "05", rows)
    assert (may["c2"], may["b1"]) == (march["c1"], march["b1"])
    assert may["f1"] != may["b1"]


def test_a_snapshot_with_no_site_ids_opens_and_a_damaged_file_is_named(tmp_path):
    march = site_ids(tmp_path, "03", MARCH)
    (tmp_path / "published/03/site_ids.parquet").unlink()
    assert site_ids(tmp_path, "04", MARCH) == march
    (tmp_path / "published/04/site_ids.parquet").write_text("not Parquet")
    with pytest.raises(GrouplinkError, match=r"site_ids\.parquet is damaged"):
        site_ids(tmp_path, "05", MARCH)


def test_a_stranger_with_the_record_id_of_a_closed_site_does_not_get_its_id(tmp_path):
    march = site_ids(tmp_path, "03", MARCH)
    april = site_ids(tmp_path, "04", [("a1", "Weka", "7 Fir Rd"), *MARCH[1:]])
    assert april["a1"] not in march.values()
