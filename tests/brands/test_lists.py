import gzip
import json

import duckdb
import pandas as pd
import pytest

from grouplink_core import GrouplinkError
from grouplink_core.knowledge.lists import read_brands
from grouplink_core.reading import limits, parse_config, read_config
from grouplink_core.sql.database import connect
from tests.brands.support import NSI, write_package

OWN = """Brand,ID,Aliases,Website,Countries,Parent
Acme,007,"Acme, Inc.; ACME Tools",acme.com www.acme.de,UK;Germany,Holdco

Bolt,,,,worldwide,
"""
OWN_ENTRIES = [
    (
        "007",
        "Acme",
        ["Acme, Inc.", "ACME Tools"],
        ["acme.com", "www.acme.de"],
        ["GB", "DE"],
        "Holdco",
    ),
    ("Bolt", "Bolt", [], [], [], None),
]


def entries(*sources, columns="brand_id, name, aliases, websites, countries, parent"):
    with connect() as db:
        read_brands(db, sources)
        return db.execute(f"SELECT {columns} FROM listed ORDER BY entry").fetchall()


def test_the_index_as_a_folder_a_tarball_and_a_file(tmp_path):
    folder, tarball, file = write_package(tmp_path)
    columns = "brand_id, list_sort(aliases), countries, trades, websites"
    whole = entries(folder, columns=columns)
    assert whole[0] == (
        "Q1", ["moebelhus", "モブラ"], ["GB", "SE"], "shop/furniture", ["https://www.mobla.com/gb/en"],
    )  # fmt: skip
    assert " ".join(row[0] for row in whole[1:]) == "Q2 Q3 Q4 Q5 zorblat-us-tx.geojson Q6 Q7 Q8"
    assert entries(tarball, columns=columns) == entries(tmp_path, columns=columns) == whole
    packed = tmp_path / "renamed.json.gz"
    packed.write_bytes(gzip.compress(file.read_bytes()))
    for alone in (file, packed):
        assert entries(alone, columns=columns) == [(*row[:-1], []) for row in whole]


def test_a_table_in_each_kind_of_format(tmp_path):
    (tmp_path / "own.csv").write_text(OWN, "utf-16")
    frame = pd.read_csv(tmp_path / "own.csv", dtype=str, encoding="utf-16")
    frame.to_excel(tmp_path / "own.xlsx", index=False)
    keys = ("id", "name", "aliases", "domains", "countries", "parent")
    documents = [dict(zip(keys, row, strict=True)) for row in OWN_ENTRIES]
    (tmp_path / "own.json").write_text(json.dumps(documents))
    duckdb.read_json(str(tmp_path / "own.json")).to_parquet(str(tmp_path / "own.parquet"))
    for source in (*sorted(tmp_path.iterdir()), frame):
        assert entries(source) == OWN_ENTRIES, source


def test_tables_come_before_the_index(tmp_path):
    own = pd.DataFrame({"name": ["Acme"]})
    assert entries(write_package(tmp_path)[0], own, columns="list, name")[:2] == [
        (0, "Acme"),
        (1, "MÖBLA"),
    ]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("own.csv", "shop,town\nAcme,York\n", "no column `name`"),
        ("own.csv", "name,id\nAcme,1\n,2\n", r"brand 2 \('2'\) has no name"),
        ("own.csv", "name,countries\nAcme,GB;Narnia\n", "'Narnia' is not a country"),
        ("out.csv", "record_id,group_id,group_name\n1,g1,Acme\n", "table that --chains writes"),
        ("nsi.json", json.dumps({"nsi": NSI})[:300], "damaged or cut short"),
        ("nsi.json", "[]", "has no `nsi`"),
        ("other.json", '{"_meta": {}, "wikidata": {}}', "has no `nsi`"),
        ("nsi.json", '{"nsi": {}}', "no items under"),
        ("nsi.json", '{"nsi": {"brands/a/b": {"items": [{}]}}}', "a/b, item 1: it lacks 'tags'"),
        (
            "nsi.json",
            '{"nsi": {"brands/a/b": {"items": [{"tags": {"name": 1}, "id": ""}]}}}',
            "misshapen",
        ),
        ("index.tgz", "not an archive", "damaged or cut short"),
    ],
)
def test_a_damaged_list_is_refused_by_its_name(tmp_path, name, content, words):
    (tmp_path / name).write_text(content)
    with pytest.raises(GrouplinkError, match=f"{name}.*{words}"):
        entries(tmp_path / name)


def test_a_package_that_is_cut_short_or_another_is_refused(tmp_path):
    folder, tarball, file = write_package(tmp_path)
    tarball.write_bytes(tarball.read_bytes()[:400])
    with pytest.raises(GrouplinkError, match=r"index\.tgz is damaged or cut short"):
        entries(tarball)
    file.unlink()
    (folder / "package.json").write_text("{}")
    with pytest.raises(GrouplinkError, match="is not the Name Suggestion Index"):
        entries(folder)
    with pytest.raises(GrouplinkError, match="does not exist"):
        entries(tmp_path / "absent.csv")


def test_the_setting_takes_one_path_or_several_and_starts_from_its_file(tmp_path):
    assert parse_config({"brands": tmp_path}, "here").brands == (str(tmp_path),)
    (tmp_path / "config.yaml").write_text("brands: [lists/a.csv, /b.csv]\n")
    assert read_config(tmp_path / "config.yaml").brands == (str(tmp_path / "lists/a.csv"), "/b.csv")


def test_a_table_past_a_limit_is_refused(tmp_path, monkeypatch):
    path = tmp_path / "own.csv"
    path.write_text(f"name,aliases\nAcme,\nBolt,{'b' * (limits.CELL_LENGTH + 1)}\n")
    with pytest.raises(GrouplinkError, match="brand 2 has a cell past the limit of 30,000"):
        entries(path)
    monkeypatch.setattr(limits, "BRANDS", 1)
    with pytest.raises(GrouplinkError, match="past the limit of 1 rows"):
        entries(pd.DataFrame({"name": ["Acme", "Bolt"]}))


def test_an_index_past_its_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "INDEX_BYTES", 100)
    for source in write_package(tmp_path):
        with pytest.raises(GrouplinkError, match="past the limit of 100 bytes"):
            entries(source)
