"""The table with one row for each group."""

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Meaning
from grouplink_core.identity.groups import create_written_names
from grouplink_core.identity.matching import list_match_keys
from grouplink_core.layout import Layout
from grouplink_core.sql.database import drop_temporary, quote, run_script

SPELLINGS = 20
"""Names listed for a group. Branches called "brand plus town" have one each."""


def list_chains(db: DuckDBPyConnection) -> None:
    """Write `chains` from `groups` as it is now, so after any stable ids were given."""
    layout = Layout.load(db)

    def cell(*meanings: Meaning) -> str:
        columns = next(filter(None, map(layout.meaning, meanings)), [])
        cells = ", ".join(f"{quote(column.stored)}::VARCHAR" for column in columns)
        return f"concat_ws(';', {cells})" if columns else "NULL::VARCHAR"

    create_written_names(db, layout)
    db.execute(
        f"""CREATE OR REPLACE TEMP TABLE as_written AS
        SELECT rec, group_id, coalesce(lead, rec) AS site, name,
            {cell("category")} AS category, {cell("location", "region")} AS region
        FROM records JOIN (SELECT rec, group_id FROM groups WHERE group_id NOT NULL) USING (rec)
        JOIN written_names USING (rec) LEFT JOIN copies USING (rec)"""
    )
    list_match_keys(db, layout)
    schemas.CHAINS.create(db)
    run_script(
        db, __package__, "chains.sql",
        spellings=SPELLINGS, has_sites=layout.preset == "chains",
        has_towns=bool(layout.meaning("city")),
        has_regions=bool(layout.meaning("region", "location")),
    )  # fmt: skip
    drop_temporary(db)
