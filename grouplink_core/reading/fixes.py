"""Reading fixes."""

import csv
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core import schemas

LINKS = ("together", "apart", "alone")


class Fix(NamedTuple):
    place: str
    action: str
    record_id: str | None
    other_id: str | None
    column: str | None
    value: str | None


def read_fixes(paths: Iterable[Path]) -> list[Fix]:
    return [
        Fix(f"{path.name}, row {n}", row["action"], *(row.get(k) or None for k in Fix._fields[2:]))
        for path in paths
        for n, row in enumerate(csv.DictReader(path.read_text("utf-8-sig").splitlines()), 2)
    ]


def store_value_fixes(db: DuckDBPyConnection, fixes: list[Fix]) -> None:
    schemas.VALUE_FIXES.create(db)
    for n, f in enumerate(f for f in fixes if f.action not in LINKS):
        row = [n, f.place, f.action, f.record_id, f.column, f.value]
        db.execute("INSERT INTO value_fixes VALUES (?, ?, ?, ?, ?, ?)", row)


def store_link_fixes(db: DuckDBPyConnection, fixes: list[Fix]) -> None:
    schemas.LINK_FIXES.create(db)
    for n, f in enumerate(f for f in fixes if f.action in LINKS):
        row = [n, f.place, f.action, f.record_id, f.other_id]
        db.execute("INSERT INTO link_fixes VALUES (?, ?, ?, ?, ?)", row)
