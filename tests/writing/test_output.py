"""The output in each format, and the outputs that are refused."""

import csv
import json
import os
import re
import zipfile
from datetime import date

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from python_calamine import CalamineWorkbook

from grouplink_core import GrouplinkError
from grouplink_core.identity import list_chains
from grouplink_core.schemas import OUR_COLUMNS
from grouplink_core.storage.urls import Bucket
from grouplink_core.writing import CHAINS, GROUPS, targets, workbook, write_output
from grouplink_core.writing.overlap import is_input, key_of
from grouplink_core.writing.targets import check_output
from tests.reading.support import HEADER, ROWS, as_csv, records, run, save

TEXTS = [
    "=1+1",
    "+44 20",
    "-2",
    "@x",
    "{=A1}",
    "<r><t>x</t></r>",
    " a\nb ",
    "007",
    "1e5",
    "http://x",
]
GIVEN = [[*row, text] for row, text in zip(ROWS, TEXTS, strict=True)][::-1]
NAMES = [*OUR_COLUMNS, *HEADER, "input_Role"]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return run(save(tmp_path_factory.mktemp("input"), as_csv([[*HEADER, "Role"], *GIVEN])))


def rows_of(path):
    if path.suffix == ".xlsx":
        book = CalamineWorkbook.from_path(path)
        return book.get_sheet_by_index(0, load_merged_cells=False).to_python()
    if path.suffix == ".parquet":
        table = pq.read_table(path)
        return [table.column_names, *([c or "" for c in r.values()] for r in table.to_pylist())]
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("name", ["it's [1].CSV", "out.parquet", "out.xlsx"])
def test_the_input_comes_back_as_it_was_after_our_columns(db, tmp_path, name):
    write_output(db, save(tmp_path, "an older result", name))
    header, *rows = rows_of(tmp_path / name)
    assert header == NAMES
    guarded = {"=1+1": "'=1+1", "@x": "'@x"} if name.endswith("CSV") else {}
    assert [row[6:] for row in rows] == [[guarded.get(c, c) for c in row] for row in GIVEN]
    assert [row[0] for row in rows] == [row[0] for row in GIVEN]
    assert [int(row[3]) for row in rows] == [1] * 2 + [4] * 8
    assert [rows[0][place] for place in (1, 2, 4, 5)] == ["", "", "alone", ""]
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert [record["name"] for record in records(tmp_path / name)] == [row[1] for row in GIVEN]


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
def test_a_large_file_has_each_group_beside_its_record_in_the_inputs_order(tmp_path, name):
    db = run(save(tmp_path, as_csv([HEADER, *ROWS])))
    db.execute(
        """INSERT INTO input_rows BY NAME SELECT 'x' || range AS c0 FROM range(300000);
        INSERT INTO groups BY NAME SELECT rec, 'of ' || record_id AS group_id
        FROM records ANTI JOIN groups USING (rec) ORDER BY hash(rec)"""
    )
    write_output(db, tmp_path / name)
    found = db.execute("SELECT record_id, group_id FROM query_table($1)", [str(tmp_path / name)])
    assert found.fetchall()[len(ROWS) :] == [(f"x{n}", f"of x{n}") for n in range(300000)]


def test_no_csv_holds_a_formula_in_a_header_an_id_or_a_groups_name(tmp_path):
    name = '=HYPERLINK("http://example.com")'
    lines = [[f"@{n}", name, "+1 800 555 0108", f"{n} High St", -n] for n in range(1, 5)]
    db = run(save(tmp_path, as_csv([["id", "name", "phone", "address", "=1+1"], *lines])))
    list_chains(db)
    for contents in (GROUPS, CHAINS):
        write_output(db, tmp_path / "out.csv", contents)
        cells = [cell for row in rows_of(tmp_path / "out.csv") for cell in row]
        assert [cell for cell in cells if cell.startswith(("=", "@"))] == []
        assert any(cell.startswith("'=HYPERLINK") for cell in cells)
        assert contents is CHAINS or {"'=1+1", "'@1", "+1 800 555 0108", "-4"} <= set(cells)


def test_a_workbook_holds_no_formula_and_no_link(db, tmp_path):
    write_output(db, tmp_path / "out.xlsx")
    sheet = zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert "=1+1" in sheet
    assert not re.search("<f[ >]", sheet)
    assert "hyperlink" not in sheet


def test_a_workbook_keeps_what_xml_or_excel_would_take_for_their_own(tmp_path):
    texts = ["a\x01b\r\n\x1f", "_x0041_x0042_", "&lt; ]]> \uffff", "<c ", "東京 🙂"]
    numbers = [-1.5e-7, 3.0, 1e15, float("inf"), None]
    columns = {"name": list("ABCDE"), "<c & note": texts, "amount": numbers}
    pq.write_table(pa.table(columns), tmp_path / "in.parquet")
    write_output(run(tmp_path / "in.parquet"), tmp_path / "out.xlsx")
    found = [row[7:] for row in rows_of(tmp_path / "out.xlsx")]
    shown = [-1.5e-7, 3, "1000000000000000.0", "inf", ""]
    assert found == [["<c & note", "amount"], *map(list, zip(texts, shown, strict=True))]


def test_typed_and_nested_columns_keep_their_values(tmp_path):
    row = {"id": 2**60, "names": {"primary": "A"}, "phones": ["1", "2"], "day": date(2026, 1, 2)}
    table = pa.Table.from_pylist([row | {"fax": 12.0, "outline": b"\0\xff"}])
    pq.write_table(table, tmp_path / "in.parquet")
    db = run(tmp_path / "in.parquet")
    write_output(db, tmp_path / "out.parquet")
    assert (
        pq.read_table(tmp_path / "out.parquet").drop(OUR_COLUMNS).to_pylist() == table.to_pylist()
    )
    for name in ("out.csv", "out.xlsx"):
        write_output(db, tmp_path / name)
        number, names, phones, day, *_ = rows_of(tmp_path / name)[1][6:]
        assert (number, day) == (str(2**60), "2026-01-02")
        assert (json.loads(names), json.loads(phones)) == (row["names"], row["phones"])


@pytest.mark.parametrize(("limit", "words"), [("SHEET_ROWS", "10 rows"), ("CELL_LENGTH", "'020'")])
def test_what_a_sheet_cannot_hold_is_refused_not_cut(db, tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(targets if limit == "SHEET_ROWS" else workbook, limit, 9)
    out = save(tmp_path, "an older result", "out.xlsx")
    with pytest.raises(GrouplinkError, match=f"out.xlsx cannot hold .*{words}"):
        write_output(db, out)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["an older result"]


def test_an_output_that_cannot_work_is_refused_beforehand(tmp_path):
    source = save(tmp_path, "name\n")
    (tmp_path / "link.csv").symlink_to(source)
    (tmp_path / "twin.csv").hardlink_to(source)
    refused = {
        "listings.csv": "overwritten",
        "link.csv": "overwritten",
        "twin.csv": "overwritten",
        ".": "is a folder",
        "missing/out.csv": "does not exist",
        "listings.csv/out.csv": "cannot be written",
        "x" * 300 + ".csv": "cannot be written",
        "out.json": "End its name in one of .csv, .parquet, .xlsx",
    }
    if os.name == "posix" and os.geteuid():
        (tmp_path / "locked").mkdir(0o500)
        refused["locked/out.csv"] = "Permission denied"
    for name, words in refused.items():
        with pytest.raises(GrouplinkError, match=words):
            check_output(tmp_path / name, [source])
    check_output(tmp_path / "out.csv", [source])
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("pattern", "is_read"), [("**.csv", True), ("**/*.csv", True), ("*.csv", False)]
)
def test_an_object_is_an_input_if_the_buckets_pattern_would_read_it(pattern, is_read):
    out, source = Bucket("gs://shops/may/groups.csv"), Bucket(f"gs://shops/{pattern}")
    assert is_input(key_of(out), source, is_table=False) == is_read
