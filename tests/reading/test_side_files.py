"""Truth, fixes and configuration."""

import json
import re

import pandas as pd
import pytest

from grouplink_core import Config, GrouplinkError
from grouplink_core.reading import (
    parse_config,
    read_config,
    read_fixes,
    read_truth,
    store_link_fixes,
    store_value_fixes,
)
from tests.reading.support import as_csv, as_xlsx, database, save

TRUTH = [["id", "group"], ["007", "Zoë"], ["008", "NA"], ["009", ""]]
FIXES = [
    ["action", "record_id", "other_id", "column", "value", "note"],
    ["set", "007", "", "url", "", "it's gone"],
    ["together", "007", "008", "", "", ""],
    ["ignore", "", "", "", 'Zoë, "x"', ""],
    ["drop", "009", "", "", "", ""],
    ["alone", "010", "", "", "", ""],
]
FORMS = {
    "clean.csv": as_csv,
    "excel.csv": lambda rows: ("sep=;\r\n" + as_csv(rows, ";", "\r\n")).encode("cp1252"),
    "unicode.txt": lambda rows: as_csv([["May"], [], *rows, [""] * 2], "\t").encode("utf-16"),
    "typed.csv": lambda rows: as_csv(
        [[h.upper() for h in rows[0]], *([f"{c} " for c in r] for r in rows[1:])]
    ),
    "book.xlsx": lambda rows: as_xlsx(One=[row[::-1] for row in rows]),
    "list.json": lambda rows: json.dumps([dict(zip(rows[0], r, strict=True)) for r in rows[1:]]),
}


@pytest.mark.parametrize("name", FORMS)
def test_truth_in_any_form(tmp_path, name):
    read_truth(database(), save(tmp_path, FORMS[name]([*TRUTH, TRUTH[1]]), name))
    found = database().execute("FROM truth ORDER BY ALL").fetchall()
    assert found == [("007", "Zoë"), ("008", "NA"), ("009", None)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,brand\n1,a\n", "no column `group`, only 'id', 'brand'"),
        ("id,group\n1,a\n1,b\n", "'1' is repeated, both in the group 'a' and in 'b'"),
        ("id,group\n1,a\n1,\n", "both in the group 'a' and alone"),
        ("id,group\n,a\n", "group 'a' has no id"),
    ],
)
def test_doubtful_truth_is_refused(tmp_path, content, words):
    with pytest.raises(GrouplinkError, match=words):
        read_truth(database(), save(tmp_path, content))


@pytest.mark.parametrize("name", FORMS)
def test_fixes_in_any_form(tmp_path, name):
    db, fixes = database(), read_fixes([save(tmp_path, FORMS[name](FIXES), name)])
    store_value_fixes(db, fixes)
    store_link_fixes(db, fixes)
    assert db.execute("SELECT * EXCLUDE (place) FROM value_fixes").fetchall() == [
        (0, "set", "007", "url", None, "it's gone"),
        (1, "ignore", None, None, 'Zoë, "x"', None),
        (2, "drop", "009", None, None, None),
    ]
    assert db.execute("SELECT * EXCLUDE (place) FROM link_fixes").fetchall() == [
        (0, "together", "007", "008", None, None, None, None),
        (1, "alone", "010", None, None, None, None, None),
    ]


def test_a_fix_knows_its_row_as_an_editor_shows_it(tmp_path):
    typed = save(
        tmp_path, as_csv(FIXES[:1]) + "\n# from Jo\nApart,a,b\n" + as_csv(FIXES[:2]), "a.csv"
    )
    book = save(tmp_path, as_xlsx((3, 2), One=FIXES[::3]), "b.xlsx")
    empty = [
        save(tmp_path, "", "c.csv"),
        save(tmp_path, "\n", "d.csv"),
        save(tmp_path, "[]", "e.json"),
    ]
    assert [(fix.place, fix.action) for fix in read_fixes([typed, book, *empty])] == [
        ("a.csv, row 4", "apart"),
        ("a.csv, row 6", "set"),
        ("b.xlsx, row 5", "ignore"),
    ]


def test_a_file_that_starts_with_the_fixes_of_the_one_before_adds_only_the_rest(tmp_path):
    own = save(tmp_path, as_csv(FIXES[:3]), "own.csv")
    download = save(tmp_path, as_csv(FIXES), "download.csv")
    assert read_fixes([own, download]) == read_fixes([download])


def test_fixes_in_a_frame_and_the_column_group(tmp_path):
    lines = [
        {"action": "merge", "value": "AMAZON *", "group": "Amazon"},
        {"action": "alone", "record_id": 17, "group": "a remark"},
    ]
    fixes = read_fixes([pd.DataFrame(lines)])
    assert [(fix.record_id, fix.group) for fix in fixes] == [(None, "Amazon"), ("17", None)]
    guarded = save(tmp_path, "action,value,group\nmerge,'@home *,'@Home\n")
    assert [(fix.value, fix.group) for fix in read_fixes([guarded])] == [("@home *", "@Home")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (as_csv(FIXES[:1]) + "unite,a,b", "row 2: 'unite' is not an action"),
        (as_csv(FIXES[:1]) + "merge,a,b", "row 2: `merge` needs a pattern .* use `together`"),
        (as_csv(FIXES[:1]) + "alone,,,name,,", "row 2: `alone` needs a pattern"),
        (as_csv(FIXES[:1]) + "apart,a,,,,", "row 2: `apart` needs a `other_id`"),
        (as_csv(FIXES[:1]) + "drop,a,b,,,", "`drop` takes no `other_id`"),
        (as_csv(FIXES[:1]) + "set,a,,name", "row 2: `set` has no cell for `value`"),
        (as_csv(FIXES[:1]) + "set,a,,name,A, B,note", "line 2 has 7 cells"),
        ("action,record_id,column,vaule\nset,a,name,A", "Did you mean `value`"),
        (as_csv(FIXES[:1]) + "name,a,,,,", "`name` needs a `value`"),
        (as_csv(FIXES[:1]) + "split,a,b,,GB,", "takes `column` and `value` together"),
        (as_csv(FIXES[:1]) + "gather,a,,name,*,", "has no letter or digit"),
        ("together,a,b\n", "needs the header"),
    ],
)
def test_a_doubtful_fix_is_refused(tmp_path, content, words):
    with pytest.raises(GrouplinkError, match=words):
        read_fixes([save(tmp_path, content)])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_configuration_as_people_type_it(tmp_path, encoding):
    text = (
        "Preset: Organizations\r\nk: 3\r\ncolumns:\r\n  Société: Name\r\n"
        "  no: id\r\n  2024: none\r\n"
        "input:\r\n  sheet: 2024\r\n  delimiter: tab\r\n"
        "run:\r\n  memory-limit: 2GB\r\nevidence:\r\n"
    )
    assert read_config(save(tmp_path, text.encode(encoding))) == Config(
        preset="organisations",
        k=3,
        columns={"Société": "name", "no": "id", "2024": "none"},
        input={"sheet": "2024", "delimiter": "\t"},
        run={"memory_limit": "2GB"},
    )


def test_an_empty_or_a_dumped_configuration_is_the_default(tmp_path):
    assert read_config(save(tmp_path, "# nothing\n")) == Config()
    assert read_config(save(tmp_path, Config().model_dump_json(indent=2))) == Config()
    assert parse_config(Config().model_dump(), "x") == Config()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("k: 2\ncolums: {}", "line 2: `colums` is not a setting. Did you mean `columns`?"),
        ("workers: 2", "Did you mean `workers`, indented under `run:`?"),
        ("k: two", "line 1: `k` cannot be 'two'"),
        ("k: 1\nk: 2", "line 2: `k` is set already, on line 1"),
        ("columns:\n  name: Shop Name", "The header goes first"),
        ("columns: [a]", "needs indented lines"),
        ("run:\n\tworkers: 2", "line 2 is not valid YAML"),
        ("input: {encoding: hex}", "such as utf-8"),
        ("input: {delimiter: ab}", "one character"),
        ("k = 2", "does not hold settings"),
    ],
)
def test_a_mistake_in_a_configuration_is_placed(tmp_path, content, words):
    with pytest.raises(GrouplinkError, match=re.escape(words)):
        read_config(save(tmp_path, content))


def test_truth_and_fixes_lose_the_guard_against_formulas(tmp_path):
    read_truth(database(), save(tmp_path, "id,group\n'-a,'=B\n"))
    assert database().execute("FROM truth").fetchall() == [("-a", "=B")]
    [fix] = read_fixes([save(tmp_path, "action,record_id,value\nname,'-a,''=B\n")])
    assert (fix.record_id, fix.value) == ("-a", "'=B")
