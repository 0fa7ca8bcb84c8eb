import pandas as pd

from grouplink_core.identity import sharp_changes, write_changes
from grouplink_core.sql.database import connect


def result(path, alone="", **groups):
    rows = [(r, name, name.upper()) for name, members in groups.items() for r in members]
    rows += [(r, None, None) for r in alone]
    pd.DataFrame(rows, columns=["record_id", "group_id", "group_name"]).to_parquet(path)
    return path


def changes(tmp_path, now, before):
    write_changes(connect(), now, before, tmp_path / "changes.parquet")
    return set(
        connect().execute("FROM read_parquet(?)", [f"{tmp_path}/changes.parquet"]).fetchall()
    )


def test_changes_lead_from_each_old_id_to_its_successor(tmp_path):
    before = result(tmp_path / "[1]", same="ab", big="cde", small="fg", torn="hijkl", closed="mno",
                    old="pq")  # fmt: skip
    now = result(tmp_path / "[2]", "n", same="ab1", big="cdefgo", torn="hij", part="kl", born="xy",
                 other="pq")  # fmt: skip
    assert changes(tmp_path, now, before) == {
        ("merged", "small", "big", "BIG", 2, 6, 2),
        ("split", "torn", "part", "PART", 5, 2, 2),
        ("gone", "closed", None, "CLOSED", 3, None, 0),
        ("new", None, "born", "BORN", None, 2, 0),
        ("renamed", "old", "other", "OTHER", 2, 2, 2),
    }


def test_in_the_first_snapshot_every_group_is_new_and_nothing_is_sharp(tmp_path):
    now = result(tmp_path / "1", "z", one="ab")
    assert changes(tmp_path, now, None) == {("new", None, "one", "ONE", None, 2, 0)}
    assert sharp_changes(connect(), now, None) == []


def test_only_halving_or_doubling_is_sharp(tmp_path):
    before = result(tmp_path / "1", "uvwxyz", p="ab", q="cd", r="ef")
    assert sharp_changes(connect(), result(tmp_path / "2", "uvw", p="abc", r="ef"), before) == []
    assert sharp_changes(connect(), result(tmp_path / "3", p="abcd", r="ef"), before) == [
        "The number of records fell from 12 to 6.",
        "The size of the largest group rose from 2 to 4.",
    ]
