"""Broken and oversized files are refused with their place, and odd small ones are results."""

import gzip
import json
import subprocess
import sys
import zipfile

import pytest

from grouplink_core.reading import limits
from tests.reading.support import HEADER, ROWS, as_csv, as_xlsx, records, refusal, save

PACKED = gzip.compress(as_csv([HEADER, *([str(n), *ROWS[0][1:]] for n in range(999))]).encode())
BROKEN = {
    "repeated.csv": ("id,name\n1,A\n7,B\n7 ,C\n", "the id '7' is repeated, in records 2 and 3"),
    "long row.csv": ('id,name\n1,"A\nB"\n2,B,C\n', "line 4 has 3 cells where the header has 2"),
    "short row.csv": ("id,name,phone\n1,A,2\n2,B\n", "line 3 has 2 cells"),
    "first row long.csv": ("id,name\n1,A,x\n2,B,y\n", "line 2 has 3 cells"),
    "open quote.csv": ('id,name\n1,A\n2,"B,b\n3,C\n', "line 3 has a quote that is not closed"),
    "open header.csv": ('id,"name\n1,A\n2,B\n', "line 1 has a quote that is not closed"),
    "after a quote.csv": ('id,name\n1,"A,a" b\n', "line 2 has a quote"),
    "cut in a quote.csv": ('id,name\n1,A\n2,"B', "line 3 has a quote"),
    "stray byte.csv": ("name\nCafé\nZoë\n".encode() + b"Caf\xe9\n", "line 4 is not utf-8"),
    "no mark.csv": ("name\nA\nB".encode("utf-16-le"), "give --encoding utf-16-le"),
    "half a letter.csv": ("name\nA\nB".encode("utf-16")[:-1], "line 3 is not utf-16"),
    "picture.csv": (b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 9, "binary file"),
    "page.csv": ("<!DOCTYPE html><title>Sign in</title>", "web page"),
    "empty.csv": ("", "is empty"),
    "cut.csv.gz": (PACKED[: len(PACKED) // 2], "cut short"),
    "cut.parquet": (b"PAR1\x15\0\0\0" * 9, "cannot be read as Parquet"),
    "text.parquet": ("id,name\n", "not what its ending says"),
    "cut.xlsx": (as_xlsx(Shops=ROWS)[:-99], "damaged"),
    "empty.xlsx": (as_xlsx(Shops=[]), "is empty"),
    "old.xls": (b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as xlsx"),
    "cut.duckdb": (bytes(8) + b"DUCK" + bytes(99), "cannot be read as a DuckDB database"),
    "cut.json": ('[{"name": "A"},\n{"name": "B', "line 2 is not valid JSON"),
    "bad.jsonl": ('{"name": "A"}\n{"name": "B"}\n{name: 1}\n', "line 3 is not valid JSON"),
    "lists.json": ('[["name"], ["A"]]', "record 1 is not an object"),
    "columns.json": ('{"name": {"0": "A"}, "phone": {"0": "1"}}', "orient='records'"),
    "lists by column.json": ('{"name": ["A", "B"], "phone": ["1", "2"]}', "orient='records'"),
    "two lists.json": ('{"a": [{"name": "A"}], "b": [{"name": "B"}]}', "several lists: 'a', 'b'"),
    "key twice.json": ('[{"name": "A", "name": "B"}]', "the key 'name' twice"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_is_refused_with_the_cause(tmp_path, name):
    content, words = BROKEN[name]
    message = refusal(save(tmp_path, content, name))
    assert name in message
    assert words in message


def test_a_path_to_nothing_is_refused(tmp_path):
    assert "does not exist" in refusal(tmp_path / "a.csv")
    assert "does not exist" in refusal(tmp_path / "*.parquet")
    assert "no tables" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "names"),
    [
        ("a.csv", "id,name", []),
        ("a.csv", "id,name\n".encode("utf-16"), []),
        ("a.json", "[]", []),
        ("a.json", '{"type": "FeatureCollection", "features": []}', []),
        ("a.xlsx", as_xlsx(Shops=[HEADER]), []),
        ("a.json", '{"name": "A", "addresses": [{"city": "York"}]}', ["A"]),
        ("a.csv", 'name\nA\n\nName\n"B, C"\n', ["A", "Name", "B, C"]),
        ("a.csv", "name\nHome Depot, The\nA\n", ["Home Depot, The", "A"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_with_next_to_nothing_is_read(tmp_path, name, content, names):
    assert [record["name"] for record in records(save(tmp_path, content, name))] == names


def test_a_file_just_inside_the_limits_is_read(tmp_path):
    row = ["1", "é" * limits.CELL_LENGTH, ";".join("1" * limits.CELL_VALUES), "x" * 3_000_000]
    [found] = records(save(tmp_path, as_csv([[*HEADER[:3], "outline"], row])))
    assert list(found.values()) == row[:3]
    wide = [*HEADER[:2], *(f"x{n}" for n in range(limits.COLUMNS - 2))]
    assert len(records(save(tmp_path, as_csv([wide, ["1"] * limits.COLUMNS])))) == 1


CAPPED = """
import resource, sys
from pathlib import Path
from grouplink_core import Config, GrouplinkError
from grouplink_core.sql.database import connect
from grouplink_core.reading import limits, read_config, read_records
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
limits.JSON_LENGTH //= 20  # the real one needs more memory than the cap, by design
db = connect()
db.execute("SET threads = 2")
for path in map(Path, sys.argv[1:]):
    try:
        read_config(path) if path.suffix == ".yaml" else read_records(db, path, Config())
        print("accepted")
    except GrouplinkError as error:
        print(repr(str(error)))
"""


def inflated_workbook(folder):
    path = save(folder, as_xlsx(Shops=[HEADER]), "inflated.xlsx")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/media/filler", "x")
        archive.getinfo("xl/media/filler").file_size = limits.WORKBOOK_BYTES
    return path.read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_each_limit_refuses_under_a_cap_on_memory_and_time(tmp_path):
    endless = gzip.compress(b"x" * 10_000_000) * 200
    aliases = "a0: &a0 [x, x]\n" + "".join(
        f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(28)
    )
    corner = as_xlsx(Shops=[["name"], *[[]] * 99_999, [*[None] * 16_000, "x"]])
    cases = {
        "cell.csv": ("name\n" + "x" * (limits.CELL_LENGTH + 1), "30,000 characters"),
        "values.csv": ("name,phone\nA," + "1;" * limits.CELL_VALUES + "1", "1,000 values"),
        "columns.csv": ("name," + "x," * 100_000 + "x\n", "limit of 2,000"),
        "columns.json": (json.dumps([{f"phone{n}": "1" for n in range(9999)}]), "2,000 columns"),
        "line.csv.gz": (gzip.compress(b"name\n") + endless, "16,000,000 characters"),
        "late line.csv.gz": (gzip.compress(b"name\n" + b"A\n" * 200_000) + endless, "16,000,000"),
        "last line.csv": ("name\n" + "A\n" * 200_000 + "x" * 40_000_000, "line 200,002 is past"),
        "value.json.gz": (gzip.compress(b'[{"name": "') + endless, "JSON value past the limit"),
        "deep.json": ('[{"name": ' + "[" * 40 + "]" * 40 + "}]", "32 levels"),
        "deeper.json": ("[" * 1_000_000, "32 levels"),
        "inflated.xlsx": (inflated_workbook(tmp_path), "limit of 2,000,000,000"),
        "corner.xlsx": (corner, "50,000,000 cells"),
        "deep.yaml": ("k: " + "[" * 40 + "]" * 40, "32 levels"),
        "deeper.yaml": ("k: " + "[" * 100_000, "32 levels"),
        "circle.yaml": ("k: &a [*a]", "32 levels"),
        "aliases.yaml": (aliases, "20,000 values"),
        "long.yaml": ("# x\n" * 300_000, "1,000,000 characters"),
    }
    paths = [save(tmp_path, content, name) for name, (content, _) in cases.items()]
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for (name, (_, words)), message in zip(cases.items(), done.stdout.splitlines(), strict=True):
        assert name in message
        assert words in message
