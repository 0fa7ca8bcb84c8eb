"""What a record says of itself, by which it is recognised in another export.

An id proves little: it may be a row number, or a hash that takes in the date of the export.
"""

from duckdb import DuckDBPyConnection

from grouplink_core.layout import Column, Layout
from grouplink_core.sql.database import quote, run_script

MARKS_FILE = "marks.parquet"


def take_marks(db: DuckDBPyConnection) -> None:
    """Make the temporary table `marks` of `records`, and run `marks.sql`."""
    layout = Layout.load(db)
    street = layout.meaning("address") or layout.meaning("site", "latitude", "longitude", "point")
    place = f"key_of(nullif({_text(street)}, '') || {_text(layout.meaning('city'))})"
    # A shop is what it says of itself. A payment or a person may differ only in another column.
    telling = [
        column
        for column in layout.columns
        if column.meaning != "id" and (column.role != "none" or layout.preset != "chains")
    ]
    db.execute(
        f"""CREATE OR REPLACE TEMP TABLE marks AS
        SELECT rec, record_id, lower(trim(coalesce({layout.name_sql}, ''))) AS name,
            {"0::UBIGINT" if layout.preset == "companies" else place} AS place,
            key_of({_text(telling)}) AS content
        FROM records"""
    )
    run_script(db, __package__, "marks.sql")


def _text(columns: list[Column]) -> str:
    ordered = sorted(columns, key=lambda column: column.name)
    cells = [f"nullif(trim({quote(column.stored)}::VARCHAR), '')" for column in ordered]
    return f"""lower(concat_ws('|', {", ".join([*cells, "NULL"])}))"""
