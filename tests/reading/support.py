"""A small world of listings, ways to save it, and reading it back."""

import csv
import io
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

from grouplink_core import Config, GrouplinkError, link
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_records
from grouplink_core.sql.database import connect

HEADER = ["id", "name", "phone", "url", "category", "location"]
TOWNS = ["Leeds", "York", "Hull", "Bath"]
# The phone alone holds one chain together, and the website alone the other.
ROWS = [
    *([f"00{n}", "Café Zoë", "020 7946 0958", "", "cafe", t] for n, t in enumerate(TOWNS)),
    *(
        [f"01{n}", f"Müller, Söhne {t}", f"0113 49{n} 01{n}7", "https://müller.de/", "baker", t]
        for n, t in enumerate(TOWNS)
    ),
    ["020", 'The "Old" Mill; Inn', "01632 960 001", "http://oldmill.co.uk", "pub", "York"],
    ["021", "None", "", "", "shop", "NA"],
]
GROUPS = {frozenset(row[0] for row in ROWS[:4]), frozenset(row[0] for row in ROWS[4:8])}
OBJECTS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]


def as_csv(rows=(HEADER, *ROWS), delimiter=",", end="\n", **options):
    text = io.StringIO()
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter, **options).writerow(row)
        text.write(line.getvalue().removesuffix("\r\n") + end)
    return text.getvalue()


def save(folder: Path, content, name="listings.csv") -> Path:
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def as_xlsx(corner=(0, 0), **sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"strings_to_urls": False, "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows, corner[0]):
                sheet.write_row(number, corner[1], row)
    return data.getvalue()


@cache
def database():
    """One for all, which also shows that a second read leaves nothing of the first."""
    return connect()


def read(path, **settings):
    """The layout, and each record's id and cells in use by their meaning."""
    layout = read_records(database(), path, Config(**settings))
    used = [column for column in layout.columns if column.meaning not in ("none", "point")]
    cells = ", ".join(f"coalesce({column.stored}::VARCHAR, '')" for column in used)
    rows = (
        database().execute(f"SELECT rec, record_id, {cells} FROM records ORDER BY rec").fetchall()
    )
    assert [row[0] for row in rows] == list(range(len(rows)))
    meanings = ["location" if c in layout.location else c.meaning for c in used]
    return layout, [dict(zip(meanings, row[2:], strict=True)) | {"id": row[1]} for row in rows]


def records(path, **settings):
    return read(path, **settings)[1]


def refusal(path, **settings):
    with pytest.raises(GrouplinkError) as caught:
        read(path, **settings)
    return str(caught.value)


def frame(rows=ROWS):
    return pd.DataFrame(rows, columns=HEADER)


def groups_in(result):
    return {frozenset(ids) for _, ids in result.groupby("group_id")["record_id"]}


def linked(listings, **settings):
    return groups_in(link(listings, settings))


def run(path, **settings):
    """Link a file, and give the database."""
    db = connect()
    read_records(db, path, Config(**settings))
    run_stages(db, Config(**settings))
    return db
