"""Which files a folder or a pattern stands for, and reading files whose headers differ."""

import pandas as pd
import pytest

from grouplink_core import Config
from grouplink_core.columns import chosen_headers, describe_layout
from grouplink_core.reading import read_records
from grouplink_core.sql.database import connect
from grouplink_core.storage.urls import Several
from tests.reading.made_up import listings
from tests.reading.support import (
    HEADER,
    OBJECTS,
    ROWS,
    as_csv,
    database,
    read,
    records,
    refusal,
    save,
)
from tests.reading.test_ways_in import as_zip
from tests.sharding.support import store_with_threads

KINDS = ["name", "address", "phone"]


def write(folder, name, headers, rows):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    frame = pd.DataFrame(rows, columns=headers)
    frame.to_parquet(path) if path.suffix == ".parquet" else frame.to_csv(path, index=False)
    return path


@pytest.mark.parametrize("ending", ["csv", "parquet"])
@pytest.mark.parametrize(
    "headers", [["location_name", "street_address", "phone"], ["Nom", "Adresse", "Téléphone"]]
)
def test_each_files_columns_are_told_on_their_own(tmp_path, ending, headers):
    rows = listings(KINDS, 9)
    files = (
        write(tmp_path, f"a.{ending}", KINDS, rows[:4]),
        write(tmp_path, f"b.{ending}", headers, rows[4:7]),
        write(tmp_path, f"c.{ending}", KINDS, rows[7:]),
    )
    layout, found = read(tmp_path)
    assert [[record[kind] for kind in KINDS] for record in found] == rows
    assert found == [record for file in files for record in records(file)]  # ids too
    assert not [line for line in describe_layout(layout) if line.startswith("Not compared")]
    assert f"the name is 'name', {headers[0]!r}" in " ".join(layout.notes)


def test_one_header_may_mean_one_thing_here_and_another_there(tmp_path):
    shops, owned = listings(["name", "city"], 9), listings(["person", "name"], 5, 1)
    write(tmp_path, "a.csv", ["name", "city"], shops)
    write(tmp_path, "b.csv", ["name", "DBA"], owned)
    names = [row[0] for row in shops] + [row[1] for row in owned]
    assert [record["name"] for record in records(tmp_path)] == names
    forced = records(tmp_path, columns={"name": "name"})
    assert [record["name"] for record in forced] == [row[0] for row in shops + owned]


def test_a_file_with_fewer_columns_has_its_rows_counted_and_a_stranger_is_refused(tmp_path):
    write(tmp_path, "a.csv", KINDS, listings(KINDS, 4))
    write(tmp_path, "b.csv", KINDS[1:], listings(KINDS[1:], 3))
    layout, _ = read(tmp_path)
    assert chosen_headers(layout) == {kind: [kind] for kind in KINDS}
    assert "Rows with no name: 3." in layout.notes
    write(tmp_path, "c.csv", ["total", "year"], [[1, 2020]])
    assert "c.csv: no column reads like the name" in refusal(tmp_path)


def test_no_file_of_a_folder_is_passed_over_in_silence(tmp_path):
    save(tmp_path, "About this export", "README.txt")
    save(tmp_path, as_csv([HEADER, *ROWS[:3]]), "1 jan.csv")
    save(tmp_path, as_zip(a=as_csv([HEADER, *ROWS[3:6]])), "2 mar.zip")
    save(tmp_path, as_csv([HEADER, *ROWS[6:]]), "3 apr.txt")
    assert "'2 mar.zip' beside '1 jan.csv'" in refusal(tmp_path)
    assert records(tmp_path / "[0-9]*") == OBJECTS
    (tmp_path / "1 jan.csv").unlink()
    assert records(tmp_path) == OBJECTS[3:]


def test_only_the_visible_folders_below_the_named_one_count(tmp_path):
    export = tmp_path / "city=Paris" / "export"
    for folder in ("country=FR", "country=United%20Kingdom", "_temporary/0/country=FR", ".old"):
        write(export, f"{folder}/part.parquet", ["name", "city"], [["Kiwi Cafe", "Lyon"]])
    for source in (export, export / "**" / "*.parquet"):
        found = [(record["location"], record["country"]) for record in records(source)]
        assert found == [("Lyon", "FR"), ("Lyon", "United Kingdom")]


def test_parquet_files_keep_their_counts_under_any_path(tmp_path):
    for name, count in (("b", 3), ("a", 1), ("c", 2)):
        write(tmp_path, f"[1]/{name}.parquet", KINDS, listings(KINDS, count))
    files = Several(tuple(tmp_path / "[1]" / ".." / "[1]" / f"{name}.parquet" for name in "cab"))
    assert [file.start for file in read(files)[0].sources] == [0, 2, 3]


def test_each_row_knows_its_file(tmp_path):
    for name, count in (("may/a.csv", 2), ("may/b.csv", 0), ("may/c.csv", 1), ("june/a.csv", 1)):
        write(tmp_path, name, KINDS, listings(KINDS, count))

    def sources(source):
        return [(file.name, file.start) for file in read(source)[0].sources]

    assert sources(tmp_path / "may") == [("a.csv", 0), ("c.csv", 2)]
    twins = tmp_path / "may" / "a.csv", tmp_path / "june" / "a.csv"
    assert sources(Several(twins)) == [(str(twins[0]), 0), (str(twins[1]), 2)]


def test_workers_read_folders_and_differing_headers_as_the_coordinator_does(tmp_path):
    write(tmp_path, "in/country=FR/a.parquet", KINDS, listings(KINDS, 4))
    write(tmp_path, "in/country=BE/b.parquet", ["Nom", "Adresse", "Tél"], listings(KINDS, 3, 1))
    layout, _ = read(tmp_path / "in")
    db = connect()
    with store_with_threads(db, tmp_path / "storage", 2) as shared:
        assert read_records(db, tmp_path / "in", Config(), shared.read_parquet) == layout
        assert (
            db.execute("FROM records").fetchall() == database().execute("FROM records").fetchall()
        )
