"""Checking the rows that were read, and giving each an id."""

from typing import NamedTuple

import numpy as np
from duckdb import DuckDBPyConnection

from grouplink_core.columns.wording import flag
from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Layout
from grouplink_core.reading import limits
from grouplink_core.reading.formats.table import SPACE, Loaded
from grouplink_core.sql.database import run_script, scalar

ROWS = "input_rows"
"""The table behind the view `records`, in the order of the input."""
_ANY_SIZE = ("none", "latitude", "longitude", "point")
_SORTED_IN_MEMORY = 30_000_000
"""Ids. Their hashes are held outside DuckDB's memory limit, in under 1 GB."""


class Survey(NamedTuple):
    longest: int
    """The bytes of the longest cell that is compared."""
    missing_ids: int
    padded_ids: int


class Repeats(NamedTuple):
    ids: int
    rows: int
    example: str
    first: int
    second: int


def survey(db: DuckDBPyConnection, layout: Layout, cells: dict[str, str], given: str) -> Survey:
    """Learn in one pass whether the rows need any more work. `cells` has each column's SQL."""
    used = [
        f"strlen({cells[c.stored]}::VARCHAR)" for c in layout.columns if c.meaning not in _ANY_SIZE
    ]
    [row] = db.execute(
        f"""SELECT coalesce(max(longest), 0), count(*) FILTER (coalesce(trimmed, '') = ''),
            count(*) FILTER (trimmed <> given)
        FROM (SELECT greatest({", ".join(used)}) AS longest, {given} AS given,
            {_trimmed("given")} AS trimmed FROM {ROWS})"""
    ).fetchall()
    return Survey(*row)


def check_cells(
    db: DuckDBPyConnection, loaded: Loaded, layout: Layout, cells: dict[str, str], found: Survey
) -> None:
    """Refuse a cell that would make the comparing slow."""
    if found.longest <= limits.CELL_VALUES:
        return
    for column in layout.columns:
        if column.meaning in _ANY_SIZE:
            continue
        separators = r"[;|,\s]+" if column.meaning in ("url", "email") else r"[;|,\n]+"
        excess = db.execute(
            f"""SELECT rowid + 1, length(cell), left(cell, 30)
            FROM (SELECT rowid, {cells[column.stored]}::VARCHAR AS cell FROM {ROWS})
            WHERE CASE WHEN length(cell) > $length THEN true
                WHEN length(cell) > $values
                THEN len(regexp_split_to_array(cell, $separators)) > $values END
            LIMIT 1""",
            {"length": limits.CELL_LENGTH, "values": limits.CELL_VALUES, "separators": separators},
        ).fetchall()
        for row, length, start in excess:
            limit = (
                f"{limits.CELL_LENGTH:,} characters"
                if length > limits.CELL_LENGTH
                else f"{limits.CELL_VALUES:,} values"
            )
            raise GrouplinkError(
                f"{loaded.origin}, record {row:,}: the cell in {column.name!r} that starts "
                f"{start!r} is past the limit of {limit}. Shorten it, or set the column to `none` "
                "under `columns` in the configuration."
            )


def rewrite(
    db: DuckDBPyConnection, cells: dict[str, str], given: str, hashed: list[tuple[str, str]]
) -> None:
    """Store the ids and the derived columns beside the input's own.

    Where no id is given, `hashed` is hashed: each column's key and the SQL of its text.
    """
    make_table(db)
    record_id = f"nullif({_trimmed(given)}, '')"
    labels: list[str] = []
    if hashed:
        labels = [f"{key}\x1e" for key, _ in hashed]
        filled = ", ".join(f"${n} || nullif({text}, '')" for n, (_, text) in enumerate(hashed, 1))
        record_id = f"coalesce({record_id}, 'r' || left(md5(concat_ws(chr(31), {filled})), 16))"
    columns = ", ".join(f"{cell} AS {stored}" for stored, cell in cells.items())
    if hashed:
        columns += f", coalesce({_trimmed(given)}, '') = '' AS is_hashed"
    db.execute(
        f"CREATE OR REPLACE TABLE {ROWS} AS SELECT {record_id} AS record_id, {columns} FROM {ROWS}",
        labels,
    )
    if hashed:
        query = f"SELECT rowid AS rec, record_id FROM {ROWS} WHERE is_hashed"
        db.execute(f"CREATE OR REPLACE TEMP VIEW hashed AS {query}")
        run_script(db, __package__, "number_twins.sql")


def find_repeats(db: DuckDBPyConnection, given: str) -> Repeats | None:
    """The ids that repeat, if any does. `given` is the SQL of a row's id."""
    query = f"SELECT rowid AS rec, nullif({_trimmed(given)}, '') AS record_id FROM {ROWS}"
    db.execute(f"CREATE OR REPLACE TEMP VIEW given_ids AS {query}")
    is_needed = not _all_differ(db)
    found = run_script(db, __package__, "repeated_ids.sql").fetchall() if is_needed else []
    db.execute("DROP VIEW given_ids")
    return Repeats(*found[0]) if found else None


def _all_differ(db: DuckDBPyConnection) -> bool:
    """A quick look at `given_ids`: sorting their hashes costs a third of grouping them."""
    if scalar(db, f"SELECT count(*) FROM {ROWS}") > _SORTED_IN_MEMORY:
        return False
    digests = np.sort(db.sql("SELECT hash(record_id) FROM given_ids").to_arrow_table().column(0))
    # A filter in SQL would trim each id a second time.
    is_missing = digests[1:] == scalar(db, "SELECT hash(NULL)")
    return not ((digests[1:] == digests[:-1]) & ~is_missing).any()


def keep_unrepeated(db: DuckDBPyConnection, given: str) -> str:
    """Store the ids that only one row has, and give their SQL."""
    make_table(db)
    db.execute(
        f"""ALTER TABLE {ROWS} ADD COLUMN own_id VARCHAR;
        UPDATE {ROWS} SET own_id = {given} WHERE rowid IN
            (SELECT min(rowid) FROM {ROWS} GROUP BY {_trimmed(given)} HAVING count(*) = 1)"""
    )
    return "own_id"


def repeats_error(origin: str, column: str, repeats: Repeats) -> GrouplinkError:
    others = f", and {repeats.ids - 1:,} more ids repeat" if repeats.ids > 1 else ""
    rounded = " A spreadsheet seems to have rounded them." if "E+" in repeats.example else ""
    return GrouplinkError(
        f"{origin}: the id {repeats.example!r} is repeated, in records {repeats.first:,} and "
        f"{repeats.second:,}{others}.{rounded}\nGive each row an id of its own, or have ids made "
        f"from the rows with {flag(column, 'none')}. If it is the id of a shop that has several "
        f"rows, say {flag(column, 'site')}."
    )


def make_table(db: DuckDBPyConnection) -> None:
    """Rows that workers have read are a view, which cannot be changed."""
    if scalar(db, "SELECT count(*) FROM duckdb_views() WHERE view_name = $1", ROWS):
        db.execute(
            f"""CREATE TABLE fetched AS SELECT * EXCLUDE (rowid) FROM {ROWS};
            DROP VIEW {ROWS}; ALTER TABLE fetched RENAME TO {ROWS}"""
        )


def _trimmed(text: str) -> str:
    """Trimming is slow enough to be worth a look at both ends first."""
    bare = f"unicode({text}) BETWEEN 33 AND 126 AND unicode(({text})[-1]) BETWEEN 33 AND 126"
    return f"CASE WHEN {bare} THEN {text} ELSE trim({text}, {SPACE}) END"
