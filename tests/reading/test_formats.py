"""Every way of saving the listings gives the records of the clean file."""

import csv
import gzip
import json

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grouplink_core.reading.sources.listing import source_files
from grouplink_core.text.formulas import guard
from tests.reading.support import (
    GROUPS,
    HEADER,
    OBJECTS,
    ROWS,
    as_csv,
    as_xlsx,
    database,
    frame,
    groups_in,
    read,
    records,
    refusal,
    run,
    save,
)

CLEAN = as_csv()
LINES = CLEAN.splitlines(keepends=True)
JSON_LINES = "".join(json.dumps(item) + "\n" for item in OBJECTS)
FEATURES = [
    {
        "type": "Feature",
        "id": item["id"],
        "properties": {
            "ref": "1",
            "name": item["name"],
            "name:en": "x",
            "contact:phone": item["phone"],
            "website": item["url"],
            "brand:website": "x.com",
            "amenity": item["category"],
            "addr:city": item["location"],
        },
        "geometry": {"type": "Point", "coordinates": [-1.5, 53.8]},
    }
    for item in OBJECTS
]
OVERTURE = [
    {
        "id": item["id"],
        "names": {"primary": item["name"], "rules": [{"value": "x"}]},
        "phones": [item["phone"]] if item["phone"] else None,
        "websites": [item["url"]] if item["url"] else [],
        "categories": {"primary": item["category"], "alternate": ["x"]},
        "addresses": [{"region": item["location"], "postcode": "x"}],
        "brand": {"names": {"primary": "x"}},
        "sources": [{"record_id": "x"}],
    }
    for item in OBJECTS
]
TAGGED = [{"id": i["id"], "tags": {k: v for k, v in i.items() if k != "id"}} for i in OBJECTS]


def as_parquet(table):
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink)
    return sink.getvalue().to_pybytes()


FILES = {
    "clean.csv": CLEAN,
    "tabs.tsv": as_csv(delimiter="\t"),
    "semicolons.csv": as_csv(delimiter=";"),
    "bars.txt": as_csv(delimiter="|"),
    "packed.csv.gz": gzip.compress(CLEAN.encode()),
    "packed utf-16.tsv.gz": gzip.compress(as_csv(delimiter="\t").encode("utf-16")),
    "packed but not named so.csv": gzip.compress(CLEAN.encode()),
    "named so but not packed.csv.gz": CLEAN,
    "mark.csv": CLEAN.encode("utf-8-sig"),
    "mark and quotes.csv": as_csv(quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "utf-16.csv": CLEAN.encode("utf-16"),
    "windows.csv": CLEAN.encode("cp1252"),
    "sep.csv": "sep=;\r\n" + as_csv(delimiter=";", end="\r\n"),
    "unusual sep.csv": "sep=^\n" + as_csv(delimiter="^"),
    "crlf.csv": as_csv(end="\r\n"),
    "cr.csv": as_csv(end="\r"),
    "doubled cr.csv": as_csv(end="\r\r\n"),
    "mixed ends.csv": "".join(LINES[:4]) + as_csv(ROWS[3:], end="\r\n"),
    "no last end.csv": CLEAN.rstrip(),
    "title.csv": "Shops, as of May\n\n" + CLEAN,
    "title crlf.csv": "\r\nShops\r\n\r\n" + as_csv(end="\r\n"),
    "title with a known word.csv": "Name,Shop export\nRows,10\n,,,,,\n" + CLEAN,
    "title of two lines.csv": '"Shops\nin May",,,,,\n' + CLEAN,
    "headings above.csv": "Shop,,Contact,,Other,\n" + CLEAN,
    "empty rows.csv": "".join(LINES[:3]) + "\n,,,,,\n" + "".join(LINES[3:]) + ",,,,,\n\n",
    "line of spaces.csv": "".join(LINES[:3]) + "   \n" + "".join(LINES[3:]) + "\x1a",
    "empty columns.csv": as_csv([["", *row[:2], "", *row[2:], ""] for row in (HEADER, *ROWS)]),
    "header ends in a comma.csv": as_csv([[*HEADER, ""], *ROWS]),
    "rows end in a comma.csv": as_csv([HEADER, *([*row, ""] for row in ROWS)]),
    "tabs beside quotes.csv": as_csv([HEADER])
    + as_csv(ROWS, quoting=csv.QUOTE_ALL).replace('","', '"\t,"'),
    "spaced.csv": as_csv(quoting=csv.QUOTE_ALL).replace('","', '", "'),
    "joined exports.csv": "".join(LINES[:5]) + "\ufeff" + LINES[0] + "".join(LINES[5:]),
    'it\'s a "copy" [1] (2) *?/a=b/Ünï $1.CSV': CLEAN,
    "no ending": CLEAN,
    "book.xlsx": as_xlsx(Shops=[HEADER, *ROWS]),
    "laid out.xlsx": as_xlsx((2, 1), Notes=[["Ask Jo"]], Shops=[["May"], [], HEADER, [], *ROWS]),
    "book named csv.csv": as_xlsx(Shops=[HEADER, *ROWS]),
    "list.json": json.dumps(OBJECTS, indent=2),
    "wrapped.json": json.dumps({"name": "export", "count": 10, "results": OBJECTS}),
    "utf-16.json": json.dumps(OBJECTS, ensure_ascii=False).encode("utf-16"),
    "lines.jsonl": JSON_LINES + "\n",
    "lines.json.gz": gzip.compress(JSON_LINES.encode()),
    "gaps.ndjson": "\n".join(json.dumps({k: v for k, v in i.items() if v}) for i in OBJECTS),
    "features.geojson": json.dumps({"type": "FeatureCollection", "features": FEATURES}),
    "features.geojsonseq": "".join(f"\x1e{json.dumps(item)}\n" for item in FEATURES),
    "overpass.json": json.dumps({"version": 0.6, "elements": TAGGED}),
    "overture.json": json.dumps(OVERTURE),
    "plain [1].parquet": as_parquet(pa.Table.from_pylist(OBJECTS)),
    "overture.parquet": as_parquet(pa.Table.from_pylist(OVERTURE)),
    "tags.parquet": as_parquet(
        pa.Table.from_pylist(
            TAGGED, pa.schema({"id": pa.string(), "tags": pa.map_(pa.string(), pa.string())})
        )
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_form_gives_the_clean_records(tmp_path, name):
    assert records(save(tmp_path, FILES[name], name)) == OBJECTS


@pytest.mark.parametrize(
    "name", ["clean.csv", "windows.csv", "laid out.xlsx", "features.geojson", "overture.parquet"]
)
def test_each_reader_gives_the_clean_groups(tmp_path, name):
    assert groups_in(run(save(tmp_path, FILES[name], name)).sql("FROM groups").df()) == GROUPS


def test_what_was_guessed_or_passed_over_is_said(tmp_path):
    content = ("May\n" + as_csv(delimiter=";") + ";;;;;\n").encode("cp1252")
    notes = " ".join(read(save(tmp_path, content))[0].notes)
    for words in ("cp1252", "which gives '", "semicolons", "header is line 2", "'May'"):
        assert words in notes


def test_brackets_in_a_name_are_not_a_pattern(tmp_path):
    save(tmp_path, "name\nWrong\n", "a1.csv")
    assert records(save(tmp_path, CLEAN, "a[1].csv")) == OBJECTS


def test_a_folder_or_a_glob_of_parquet_is_read_in_order(tmp_path):
    folder = tmp_path / "export [May]"
    save(folder, "", "_SUCCESS")
    save(folder, "About this export", "README.txt")
    for name, rows in (
        ("country=GB/b.parquet", OBJECTS[3:]),
        ("country=DE/a.parquet", OBJECTS[:3]),
    ):
        save(folder, as_parquet(pa.Table.from_pylist(rows)), name)
    expected = [item | {"country": "DE" if n < 3 else "GB"} for n, item in enumerate(OBJECTS)]
    assert records(folder) == records(folder / "*" / "*.parquet") == expected
    assert [path.name for path in source_files(folder)] == ["a.parquet", "b.parquet"]
    assert records(folder / "country=DE" / "a.parquet") == OBJECTS[:3]
    save(folder, CLEAN, "more.csv")
    assert "a.parquet is Parquet, and more.csv is delimited" in refusal(folder)


def test_a_table_of_a_duckdb_file_is_chosen(tmp_path):
    path = tmp_path / "jo's.duckdb"
    with duckdb.connect(path) as db:
        db.from_df(frame()).create("shops")
    assert records(path) == OBJECTS
    with duckdb.connect(path) as db:
        db.execute("""CREATE SCHEMA old; CREATE TABLE old."a b" AS FROM shops LIMIT 2""")
    assert "'shops', 'old.a b'" in refusal(path)
    assert records(path, input={"table": "old.a b"}) == OBJECTS[:2]
    assert "no table 'x'" in refusal(path, input={"table": "x"})


def test_a_sheet_is_chosen(tmp_path):
    path = save(tmp_path, as_xlsx(April=[HEADER, *ROWS[:2]], May=[HEADER, *ROWS]), "a.xlsx")
    assert "'April', 'May'" in refusal(path)
    assert records(path, input={"sheet": "may"}) == OBJECTS
    assert "no sheet 'June'" in refusal(path, input={"sheet": "June"})


def test_numbers_are_read_as_they_were_typed(tmp_path):
    expected = [{"id": "7", "name": "76", "phone": "2079460958"}]
    book = as_xlsx(Shops=[["id", "name", "phone"], [7, 76, 2079460958]])
    table = pa.table({"id": [7.0], "name": [76], "phone": [2079460958.0]})
    assert records(save(tmp_path, book, "a.xlsx")) == expected
    assert records(save(tmp_path, as_parquet(table), "a.parquet")) == expected
    long = '{"id": 123456789012345678901234567890, "name": 1.10}'
    assert records(save(tmp_path, long, "a.json")) == [{"id": long[7:37], "name": "1.10"}]


def test_a_json_key_may_hold_a_list_or_a_string(tmp_path):
    items = [{"name": "A", "phone": "1"}, {"name": "B", "phone": ["2", None, 3]}]
    found = records(save(tmp_path, json.dumps(items), "a.json"))
    assert [record["phone"] for record in found] == ["1", "2;3"]


def test_thousands_of_rare_keys_share_one_column(tmp_path):
    items = [{"name": "A", f"tag:{n}x": "y"} for n in range(2500)] + [{"name": "B", "fax": "1"}]
    layout, found = read(save(tmp_path, json.dumps(items), "a.json"))
    assert found[-1]["fax"] == "1"
    [rest] = [column.stored for column in layout.columns if column.name == "other_properties"]
    [(cell,)] = database().execute(f"SELECT {rest} FROM records WHERE rec = 2499").fetchall()
    assert json.loads(cell) == {"tag:2499x": "y"}


def test_json_longer_than_one_read_is_whole(tmp_path):
    items = [{"id": str(n), "name": "x" * 999} for n in range(2500)]
    assert records(save(tmp_path, json.dumps(items), "a.json")) == items
    assert records(save(tmp_path, "\n".join(map(json.dumps, items)), "a.jsonl")) == items


def test_the_first_accent_may_lie_deep_in_the_file(tmp_path):
    rows = [["id", "name"], *([str(n), "x" * 60] for n in range(40_000)), ["last", "Café"]]
    found = records(save(tmp_path, as_csv(rows).encode("cp1252")))
    assert (len(found), found[-1]["name"]) == (40_001, "Café")


def test_tabs_without_quoting_keep_their_quotes(tmp_path):
    path = save(tmp_path, 'id\tname\n1\tA\n2\t"Joe" Diner\n3\tB\n')
    assert [record["name"] for record in records(path)] == ["A", '"Joe" Diner', "B"]


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(
    cells=st.lists(
        st.lists(st.text("ab é€0,;|\t\"'\\\r\n#=", max_size=8), min_size=3, max_size=3), max_size=6
    ),
    delimiter=st.sampled_from(",;\t|"),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from([[], [["Shops"]], [[], ["Shops", "", "", ""], []]]),
    pack=st.sampled_from([bytes, gzip.compress]),
)
def test_random_tables_in_random_dialects_come_back(
    tmp_path_factory, cells, delimiter, end, quoting, encoding, title, pack
):
    rows = [[f"0{number}", *row] for number, row in enumerate(cells)]
    guarded = [list(map(guard, row)) for row in rows]
    text = as_csv([*title, HEADER[:4], *guarded], delimiter, end, quoting=quoting)
    path = save(tmp_path_factory.getbasetemp(), pack(text.encode(encoding)))
    found = records(path, input={"encoding": encoding} if encoding == "cp1252" else {})
    assert [list(record.values()) for record in found] == rows
