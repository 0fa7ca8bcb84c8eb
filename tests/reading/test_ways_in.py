"""Several files, archives, streams and further formats give the records of the clean file."""

import gzip
import hashlib
import io
import json
import struct
import sys
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
import xlwt
from pyarrow import feather

from grouplink_core.reading import limits
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.storage.urls import Several
from grouplink_core.writing import write_output
from tests.reading.support import (
    HEADER,
    OBJECTS,
    ROWS,
    as_csv,
    as_xlsx,
    database,
    frame,
    read,
    records,
    refusal,
    run,
    save,
)

CLEAN = as_csv()
TABLE = pa.Table.from_pylist(OBJECTS)


def written(write):
    data = io.BytesIO()
    write(data)
    return data.getvalue()


def as_zip(**files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def as_xls(rows, last_format="General"):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Shops")
    style = xlwt.easyxf(num_format_str=last_format)
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell, *[style] * (place == len(row) - 1))
    return written(book.save)


def as_ods(rows, repeats=1):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    lines = "".join(
        f'<table:table-row table:number-rows-repeated="{repeats}">'
        f"{''.join(cell.format(escape(text)) for text in row)}{rest}</table:table-row>"
        for row in rows
    )
    empty = f'<table:table-row table:number-rows-repeated="1000000">{rest}</table:table-row>'
    sheet = f'<table:table table:name="Shops">{lines}{empty}</table:table>'
    body = f"<office:body><office:spreadsheet>{sheet}</office:spreadsheet></office:body>"
    return as_zip(
        mimetype="application/vnd.oasis.opendocument.spreadsheet",
        **{
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{body}</office:document-content>",
        },
    )


def as_stream(table):
    sink = io.BytesIO()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table, 4)
    return sink.getvalue()


def as_feather(table):
    return written(lambda file: feather.write_feather(table, file, chunksize=4))


def as_parquet(table, **options):
    return written(lambda file: pq.write_table(table, file, **options))


def notes(path, **settings):
    return " ".join(read(path, **settings)[0].notes)


FILES = {
    "old.xls": as_xls([["Shops"], HEADER, *ROWS]),
    "open.ods": as_ods([HEADER, *ROWS]),
    "table.feather": as_feather(TABLE),
    "stream.arrows": as_stream(TABLE),
    "one.zip": as_zip(**{"a/x.csv": CLEAN, "README.txt": "Hi", "__MACOSX/a/._x.csv": "\0"}),
    "text.zip": as_zip(**{"Readme.txt": "Hi", "shops.txt": CLEAN, "terms.pdf": "%PDF-"}),
    "book.zip": as_zip(**{"shops.xlsx": as_xlsx(Shops=[HEADER, *ROWS])}),
    "parquet.zip": as_zip(**{"shops.parquet": as_parquet(TABLE)}),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_clean_records_whatever_its_name(tmp_path, name):
    assert records(save(tmp_path, FILES[name], name)) == OBJECTS
    assert records(save(tmp_path, FILES[name], "download")) == OBJECTS


HALVES = {
    "csv": (
        gzip.compress(as_csv([HEADER, *ROWS[:5]]).encode()),
        as_csv([["May"], [h.upper() for h in HEADER[::-1]], *(r[::-1] for r in ROWS[5:])], ";"),
    ),
    "json": (json.dumps(OBJECTS[:5]), json.dumps([{"url": ""} | o for o in OBJECTS[5:]])),
    "xlsx": (as_xlsx(Shops=[HEADER, *ROWS[:5]]), as_xls([HEADER, *ROWS[5:]])),
    "feather": (as_feather(TABLE[:5]), as_feather(TABLE[5:])),
    "parquet": (as_parquet(TABLE[:5]), as_parquet(TABLE[5:])),
    "zip": (as_zip(a=as_csv([HEADER, *ROWS[:5]])), as_zip(a=as_csv([HEADER, *ROWS[5:]]))),
}


@pytest.mark.parametrize("kind", HALVES)
def test_several_files_are_one_table(tmp_path, kind):
    first, second = (save(tmp_path, half, f"{n}.{kind}") for n, half in enumerate(HALVES[kind]))
    assert records(tmp_path / f"*.{kind}") == OBJECTS
    assert records(Several((second, first))) == OBJECTS[5:] + OBJECTS[:5]


def test_a_column_gets_a_type_that_holds_the_values_of_all_files(tmp_path):
    save(tmp_path, as_feather(pa.table({"id": [1], "name": ["Kiwi Cafe"]})), "a.feather")
    more = {"name": ["Moa Books"], "id": ["b"], "phone": ["020 7946 0958"]}
    save(tmp_path, as_feather(pa.table(more)), "b.feather")
    found = [(record["id"], record["phone"]) for record in records(tmp_path)]
    assert found == [("1", ""), ("b", "020 7946 0958")]


def test_a_fault_in_one_of_several_files_names_that_file(tmp_path, monkeypatch):
    save(tmp_path, CLEAN, "a.csv")
    save(tmp_path, "id,name\n1,A,B,C\n", "b.csv")
    assert "b.csv, line 2 has 4 cells" in refusal(tmp_path)
    monkeypatch.setattr(limits, "FILES", 1)
    assert "2 files, past the limit of 1" in refusal(tmp_path)


def test_a_table_is_chosen_from_an_archive_of_several(tmp_path):
    halves = {"a.csv": as_csv([HEADER, *ROWS[:5]]), "../b.csv": as_csv([HEADER, *ROWS[5:]])}
    path = save(tmp_path, as_zip(**{"x/b.csv": halves["../b.csv"], **halves}), "shops.zip")
    assert "several files: 'a.csv', 'x/b.csv'" in refusal(path)
    assert records(path, input={"table": "b.csv"}) == OBJECTS[5:]
    assert records(path, input={"table": "*.csv"}) == OBJECTS


def flagged(archive):
    """As if protected by a password."""
    place = archive.index(b"PK\x01\x02") + 8
    return archive[:place] + b"\x01" + archive[place + 1 :]


REFUSED = {
    "line.zip": (as_zip(**{"x.csv": "id,name\n1,A,B,C\n"}), "line.zip/x.csv, line 2 has 4 cells"),
    "empty.zip": (as_zip(), "no table in it"),
    "cut.zip": (FILES["one.zip"][:-30], "damaged or cut short"),
    "locked.zip": (flagged(FILES["one.zip"]), "password"),
    "nested.zip": (as_zip(**{"a.zip": FILES["one.zip"]}), "another zip archive"),
    "binary.xlsb": (as_zip(**{"xl/workbook.bin": ""}), "Save it as xlsx"),
    "cut.xls": (FILES["old.xls"][:1500], "damaged"),
    "vast.ods": (as_ods([HEADER], repeats=10**7), "50,000,000 cells"),
    "cut.feather": (FILES["table.feather"][:-40], "cannot be read as Feather"),
    "cut.arrows": (FILES["stream.arrows"][:-40], "cannot be read as Feather"),
    "offsets.arrows": (
        as_stream(pa.table({"name": ["ab", "cd"]})).replace(
            struct.pack("<3i", 0, 2, 4), struct.pack("<3i", 0, 2**30, 4)
        ),
        "cannot be read as Feather",
    ),
    "cut.gpkg": (b"SQLite format 3\0".ljust(68, b"\0") + b"GPKG", "cannot be read as a GeoPackage"),
    "alone.shp": (b"\0\0\x27\x0a" + bytes(96), "Put its .dbf and .shx files beside it"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_broken_or_vast_file_is_refused_with_the_cause(tmp_path, name):
    content, words = REFUSED[name]
    message = refusal(save(tmp_path, content, name))
    assert str(tmp_path / name) in message
    assert words in message


@pytest.mark.parametrize(
    ("limit", "content", "words"),
    [
        ("SMALL_ARCHIVE_BYTES", as_zip(a="name\n" + "A\n" * 10**6), "200 times its own size"),
        ("COPY_BYTES", FILES["one.zip"], "limit of 9 bytes"),
        ("XLS_BYTES", FILES["old.xls"], "limit of 9"),
    ],
    ids=["packing", "copy", "xls"],
)
def test_each_size_has_its_limit(tmp_path, monkeypatch, limit, content, words):
    monkeypatch.setattr(limits, limit, 9)
    assert words in refusal(save(tmp_path, content, "large"))


def write_map(path, rows=ROWS, **options):
    from pyogrio import raw

    points = np.array(
        [struct.pack("<BIdd", 1, 1, -1.5 - n / 7, 53.8) for n in range(len(rows))], "O"
    )
    columns = [np.array(column, "O") for column in zip(*rows, strict=True)]
    raw.write(path, points, columns, HEADER, crs="EPSG:4326", geometry_type="Point", **options)
    return path


def attributes(path, **settings):
    layout, found = read(path, **settings)
    [point] = layout.meaning("point")
    first = database().execute(f"SELECT {point.stored}::VARCHAR FROM records").fetchall()[0]
    assert (point.name, *first) == ("geometry", "POINT (-1.5 53.8)")
    return found


def test_a_geopackage_gives_a_layer_with_its_points(tmp_path):
    path = write_map(tmp_path / "shops.gpkg", layer="shops")
    assert attributes(path) == OBJECTS
    write_map(path, ROWS[:4], layer="cafes")
    assert "several tables. Name one of 'shops', 'cafes'" in refusal(path)
    assert attributes(path, input={"table": "cafes"}) == OBJECTS[:4]


@pytest.mark.parametrize("encoding", ["UTF-8", "cp1252"])
def test_a_shapefile_is_read_with_the_files_beside_it(tmp_path, encoding):
    path = write_map(tmp_path / "shops.shp", encoding=encoding)
    assert len(source_files(path)) == 5
    assert attributes(path) == OBJECTS
    path.with_suffix(".cpg").unlink()
    packed = as_zip(**{file.name: file.read_bytes() for file in tmp_path.iterdir()})
    assert attributes(save(tmp_path, packed, "shops.zip")) == OBJECTS


@pytest.mark.parametrize("ending", [".shp", ".dbf"])
def test_a_shapefile_that_is_cut_short_is_not_read_in_part(tmp_path, ending):
    path = write_map(tmp_path / "shops.shp")
    cut = path.with_suffix(ending)
    cut.write_bytes(cut.read_bytes()[:-30])
    assert f"shops{ending} is damaged or cut short" in refusal(path)


def test_a_map_file_without_the_extra_says_what_to_install(tmp_path, monkeypatch):
    path = write_map(tmp_path / "shops.gpkg")
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    assert "pip install 'grouplink[maps]'" in refusal(path)


def test_a_view_is_read_only_when_it_is_named(tmp_path):
    path = tmp_path / "warehouse.duckdb"
    with duckdb.connect(path) as db:
        db.from_df(frame()).create("shops")
        db.execute("CREATE VIEW cafes AS FROM warehouse.main.shops WHERE category = 'cafe'")
    assert records(path) == OBJECTS
    assert records(path, input={"table": "Cafes"}) == OBJECTS[:4]
    with duckdb.connect(path) as db:
        db.execute("DROP TABLE shops")
    assert "only views. Name one of 'cafes'" in refusal(path)
    assert "shops does not exist" in refusal(path, input={"table": "cafes"})


@pytest.mark.parametrize("number", [2079460958, -1e20])
def test_a_number_too_large_for_its_time_format_is_named_as_the_cause(tmp_path, number):
    path = save(tmp_path, as_xls([["name", "hours"], ["A", 0.5], ["B", number]], "[h]:mm"))
    assert "too large for its date or time format" in refusal(path)


@pytest.mark.parametrize("error", [b"#N/A", b"#SPILL!", b"#GETTING_DATA", b"#NV"])
def test_an_error_cell_is_an_empty_one(tmp_path, error):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(number, 0, row)
        for place in (2, 3):
            sheet.write_formula(len(ROWS), place, "=1/0", None, "#DIV/0!")
    with zipfile.ZipFile(data) as book:
        parts = {n: book.read(n).replace(b"#DIV/0!", error) for n in book.namelist()}
    assert records(save(tmp_path, as_zip(**parts), "a.xlsx")) == OBJECTS


def test_a_geopackages_key_and_projection_reach_the_output_and_change_no_id(tmp_path):
    from pyogrio import raw

    points = np.array([struct.pack("<BIdd", 1, 1, 430000, 433000 + n) for n in range(2)], "O")
    names = np.array(["Kiwi Cafe", "Moa Books"], "O")

    def output(keys):
        path = tmp_path / f"{keys[0]}.gpkg"
        raw.write(
            path, points, [np.array(keys), names], ["id", "name"], crs="EPSG:27700",
            geometry_type="Point", layer_options={"FID": "id"},
        )  # fmt: skip
        write_output(run(path), tmp_path / "out.parquet")
        return pq.read_table(tmp_path / "out.parquet")

    first, second = output([7, 9]), output([1, 2])
    assert first["id"].to_pylist() == [7, 9]
    assert first["record_id"] == second["record_id"]
    about = json.loads(pq.read_metadata(tmp_path / "out.parquet").metadata[b"geo"])
    assert about["columns"]["geometry"]["crs"]["id"] == {"authority": "EPSG", "code": 27700}


def test_a_merged_cell_counts_for_each_of_its_rows_and_changes_no_id(tmp_path):
    rows = [["name", "city"], ["Kiwi Cafe", "Leeds"], ["", "York"], ["", "Hull"], ["", "Ely"]]
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range(2, 1, 4, 1, "")
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 1, row)
    merged, plain = records(path), records(save(tmp_path, as_csv(rows)))
    assert [record["name"] for record in merged] == ["Kiwi Cafe"] * 3 + [""]
    assert [record["id"] for record in merged] == [record["id"] for record in plain]
    assert "Rows with no name: 1." in notes(path)


def test_a_zoned_timestamp_gives_the_same_id_in_every_time_zone(tmp_path):
    seen = pa.array([datetime(2026, 3, 1, 10)], pa.timestamp("us", "UTC"))
    path = save(tmp_path, as_parquet(pa.table({"name": ["A"], "seen": seen})), "a.parquet")
    text = b"name\x1eA\x1fseen\x1e2026-03-01 10:00:00+00"
    for zone in ("Europe/Berlin", "UTC"):
        database().execute(f"SET TimeZone = '{zone}'")
        assert records(path)[0]["id"] == "r" + hashlib.md5(text).hexdigest()[:16]


def test_the_guard_against_formulas_is_undone_and_changes_no_id(tmp_path):
    [record] = records(save(tmp_path, "name,city\n'@Home,'t Zand\n"))
    digest = hashlib.md5(b"city\x1e't Zand\x1fname\x1e'@Home").hexdigest()
    assert record == {"name": "@Home", "location": "'t Zand", "id": f"r{digest[:16]}"}
