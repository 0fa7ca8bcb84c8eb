"""The ids of sites: taken from what a site says of itself, and in a project from its history.

Few runs ask for them and they cost a hash of every row, so `groups` leaves the table empty.
"""

from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity import stored
from grouplink_core.layout import Layout
from grouplink_core.sql.database import drop_temporary, run_script, scalar

SITE_IDS_FILE = "site_ids.parquet"


def identify_sites(db: DuckDBPyConnection) -> None:
    """Fill `site_ids` with no history, unless it is filled. People have no sites."""
    if Layout.load(db).preset == "chains" and not scalar(db, "SELECT EXISTS (FROM site_ids)"):
        run_script(db, __package__, "sites.sql")
        run_script(db, __package__, "site_ids.sql", snapshot="")
        drop_temporary(db)


def inherit_site_ids(
    db: DuckDBPyConnection, sources: Iterable[Path], snapshot: str, folder: Path
) -> None:
    """Fill `site_ids` from these publications, the first before the others, and store them.

    It needs `take_marks`.
    """
    if Layout.load(db).preset != "chains":
        return
    run_script(db, __package__, "sites.sql")
    for source in sources:
        db.execute(
            """CREATE OR REPLACE TEMP TABLE known_sites (source INTEGER, site_id VARCHAR,
                record_id VARCHAR, place UBIGINT, name VARCHAR, street UBIGINT)"""
        )
        stored.load(db, "known_sites", source / SITE_IDS_FILE)
        run_script(db, __package__, "site_heirs.sql")
    run_script(db, __package__, "site_ids.sql", snapshot=snapshot)
    rows = """SELECT site_id, record_id, site_rows.place, name, marks.place AS street
        FROM site_rows JOIN site_ids USING (rec) JOIN marks USING (rec, record_id)"""
    stored.store(db, rows, folder / SITE_IDS_FILE)
