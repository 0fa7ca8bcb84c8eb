"""The ids of sites: taken from what a site says of itself, and in a project from its history.

Few runs ask for them and they cost a hash of every row, so `groups` leaves the table empty.
"""

from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity.stored import reading_ids
from grouplink_core.layout import Layout
from grouplink_core.sql.database import literal_path, run_script, scalar

SITE_IDS_FILE = "site_ids.parquet"
FORMAT = 1


def identify_sites(db: DuckDBPyConnection) -> None:
    """Fill `site_ids` with no history, unless it is filled. People have no sites."""
    if Layout.load(db).preset == "chains" and not scalar(db, "SELECT EXISTS (FROM site_ids)"):
        run_script(db, __package__, "sites.sql")
        run_script(db, __package__, "site_ids.sql", snapshot="")
        _tidy(db)


def inherit_site_ids(
    db: DuckDBPyConnection, sources: Iterable[Path], snapshot: str, folder: Path
) -> None:
    """Fill `site_ids` from these publications, the first before the others, and store them."""
    if Layout.load(db).preset != "chains":
        return
    run_script(db, __package__, "sites.sql")
    for path in (source / SITE_IDS_FILE for source in sources):
        if path.is_file():
            with reading_ids(db, path, FORMAT, "site"):
                run_script(db, __package__, "site_heirs.sql", source=literal_path(path))
    run_script(db, __package__, "site_ids.sql", snapshot=snapshot)
    db.execute(
        """COPY (SELECT $1::INTEGER AS format, site_id, record_id, place
                 FROM site_rows JOIN site_ids USING (rec)) TO $2 (FORMAT parquet)""",
        [FORMAT, str(folder / SITE_IDS_FILE)],
    )
    _tidy(db)


def _tidy(db: DuckDBPyConnection) -> None:
    db.execute("DROP TABLE temp.site_rows; DROP TABLE temp.site_heirs")
