"""Making a fix follow its record from one export of a project to the next."""

import json
from collections.abc import Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity import stored
from grouplink_core.identity.marks import MARKS_FILE, take_marks
from grouplink_core.sql.database import drop_temporary, run_script, scalar

_ID_COLUMNS = {"value_fixes": ("record_id",), "link_fixes": ("record_id", "other_id")}
_SIGHTING = """line UBIGINT, written VARCHAR,
    record_id VARCHAR, name VARCHAR, place UBIGINT, content UBIGINT"""


def follow_fixes(
    db: DuckDBPyConnection, table: str, results: Sequence[Path], reviewed: Path | None
) -> None:
    """Give the fixes of a table the ids that their records have in this export.

    `results` are the publications that may have seen a fix, the nearest first. A fix that is new
    to them names a record of `reviewed`.
    """
    line = "key_of(to_json(row(*COLUMNS(* EXCLUDE (fix, place, note)))))"
    ids = ", ".join(_ID_COLUMNS[table])
    db.execute(
        f"""CREATE OR REPLACE TABLE {table}_sightings ({_SIGHTING});
        CREATE OR REPLACE TEMP TABLE sightings (source INTEGER, {_SIGHTING});
        CREATE OR REPLACE TEMP TABLE wanted AS
        SELECT fix, {line} AS line, unnest([{ids}]) AS written FROM {table}"""
    )
    if scalar(db, "SELECT count(written) FROM wanted"):
        take_marks(db)
        for rank, folder in enumerate(results):
            stored.load(db, "earlier_marks", folder / MARKS_FILE, rank)
            stored.load(db, "sightings", folder / f"{table}_sightings.parquet", rank)
        candidates = run_script(
            db, __package__, "candidates.sql",
            reviewed=results.index(reviewed) if reviewed else 0, on_values=table == "value_fixes",
        ).fetchall()  # fmt: skip
        run_script(db, __package__, "followed.sql", pairs=json.dumps(_paired(candidates)))
        db.execute(
            f"INSERT INTO {table}_sightings SELECT * EXCLUDE (fix, present_id) FROM followed"
        )
        for column in _ID_COLUMNS[table]:
            db.execute(
                f"""UPDATE {table} SET {column} = present_id FROM followed
                WHERE followed.fix = {table}.fix AND written = {table}.{column}"""
            )
    drop_temporary(db)


def store_sightings(db: DuckDBPyConnection, folder: Path) -> None:
    """Publish where each fix's records were seen."""
    for table in _ID_COLUMNS:
        db.execute(f"CREATE TABLE IF NOT EXISTS {table}_sightings ({_SIGHTING})")
        stored.store(db, f"FROM {table}_sightings", folder / f"{table}_sightings.parquet")


def _paired(candidates: list[tuple[int, int, str]]) -> list[tuple[int, str]]:
    """The best free candidate for each record that is sought. Two of one export never share one."""
    found: dict[int, str] = {}
    taken: set[tuple[int, str]] = set()
    for sought, source, candidate in candidates:
        if sought not in found and (source, candidate) not in taken:
            found[sought] = candidate
            taken.add((source, candidate))
    return list(found.items())
