"""The table of the rows that were read, and the limits on its cells."""

from itertools import compress

from duckdb import DuckDBPyConnection

from grouplink_core.columns.wording import flag
from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Layout
from grouplink_core.reading import limits
from grouplink_core.sql.database import scalar

ROWS = "input_rows"
"""The table behind the view `records`, in the order of the input."""
_ANY_SIZE = ("none", "latitude", "longitude", "point")


def check_cells(db: DuckDBPyConnection, origin: str, layout: Layout) -> int:
    """Refuse a cell that would make the comparing slow. Gives the number of rows with no name."""
    used = [column for column in layout.columns if column.meaning not in _ANY_SIZE]
    sizes = ", ".join(f"max(strlen({c.stored}::VARCHAR)) > {limits.CELL_VALUES}" for c in used)
    is_named = f"ltrim({layout.name_sql}) <> ''"
    query = f"SELECT count(*) FILTER (({is_named}) IS NOT true), {sizes} FROM records"
    [(nameless, *are_long)] = db.execute(query).fetchall()
    for column in compress(used, are_long):
        separators = r"[;|,\s]+" if column.meaning in ("url", "email") else r"[;|,\n]+"
        excess = db.execute(
            f"""SELECT rec + 1, left({column.stored}::VARCHAR, $1 + 1) AS cell FROM records
            WHERE length(cell) > $1 OR len(regexp_split_to_array(cell, $2)) > $3 LIMIT 1""",
            [limits.CELL_LENGTH, separators, limits.CELL_VALUES],
        )
        for row, cell in excess.fetchall():
            raise GrouplinkError(
                f"{origin}, record {row:,}: the cell in {column.name!r} that starts {cell[:30]!r} "
                f"is past the limit of {limits.CELL_LENGTH:,} characters or {limits.CELL_VALUES:,} "
                f"values. Shorten it, or leave the column out with {flag(column.name, 'none')}."
            )
    return int(nameless)


def make_table(db: DuckDBPyConnection) -> None:
    """Rows that workers have read are a view, which cannot be changed."""
    if scalar(db, "SELECT count(*) FROM duckdb_views() WHERE view_name = $1", ROWS):
        db.execute(
            f"""CREATE TABLE fetched AS SELECT * EXCLUDE (rowid) FROM {ROWS};
            DROP VIEW {ROWS}; ALTER TABLE fetched RENAME TO {ROWS}"""
        )
