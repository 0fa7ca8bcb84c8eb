"""The stage that turns clusters into groups, with ids and names taken from their content."""

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.identity.fix_checks import check_link_fixes
from grouplink_core.identity.link_fixes import (
    FIX_EFFECTS,
    REGROUPING,
    apply_link_fixes,
    create_asked_cells,
)
from grouplink_core.identity.matching import match_earlier_groups
from grouplink_core.identity.moves import apply_moves
from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script
from grouplink_core.sql.scripts import Script, run_here, source
from grouplink_core.stage import Figures, Stage

_NAMING = {
    "chains": "names.sql",
    "companies": "company_names.sql",
    "organisations": "organisation_names.sql",
}


def _fill(db: DuckDBPyConnection, config: Config) -> None:
    check_link_fixes(db)
    layout = Layout.load(db)
    singles = layout.preset == "companies"
    actions = {a for (a,) in db.execute("SELECT DISTINCT action FROM link_fixes").fetchall()}
    create_written_names(db, layout)
    run_script(db, __package__, "members.sql")
    match_earlier_groups(db, layout)
    if actions:
        create_asked_cells(db, layout)
    if actions & REGROUPING:
        apply_link_fixes(db, singles=singles)
    if singles:
        run_script(db, __package__, "companies.sql")
    _name_groups(db, layout)
    if actions & {"merge", "alone"}:
        apply_moves(db, singles=singles)
        _name_groups(db, layout)
        run_script(db, __package__, "lone_sites.sql")
    for script in ("headings.sql", "confidence.sql"):
        run_script(db, __package__, script)
    run_here(db, Script([source(__package__, "groups.sql")], {}))
    run_script(db, __package__, "suspect_values.sql")


def _name_groups(db: DuckDBPyConnection, layout: Layout) -> None:
    db.execute(
        """CREATE OR REPLACE TEMP TABLE exported AS
        SELECT rec, key, role, similarity, record_id, name, coalesce(lead, rec) AS site
        FROM written_names JOIN members USING (rec) LEFT JOIN copies USING (rec)"""
    )
    for script in (_NAMING[layout.preset], "brands.sql", "given_names.sql"):
        run_script(db, __package__, script)


def create_written_names(db: DuckDBPyConnection, layout: Layout) -> None:
    """Define the view `written_names`, and the macros `tidied` and `squashed`."""
    db.execute("SET VARIABLE name_column = $1", [layout.names[0].name])
    cells = f"SELECT rec, record_id, {layout.name_sql} AS name FROM records"
    db.execute(f"CREATE OR REPLACE TEMP VIEW name_cells AS {cells}")
    run_script(db, __package__, "written_names.sql")


def _figures(db: DuckDBPyConnection) -> Figures:
    [(groups, grouped, largest, suspect)] = db.execute(
        """SELECT count(DISTINCT group_id), count(*), coalesce(max(group_size), 0),
            (SELECT count(*) FROM suspect_values)
        FROM groups WHERE group_id NOT NULL"""
    ).fetchall()
    return {
        "groups": groups,
        "records in groups": grouped,
        "largest group": largest,
        "suspect values": suspect,
    }


GROUPS_STAGE = Stage(
    name="groups",
    description="Each record's group, after the link fixes, and the values that look wrong.",
    reads=(
        schemas.RECORDS,
        schemas.LAYOUT,
        schemas.VALUE_FIXES,
        schemas.LINK_FIXES,
        schemas.CLEANED_RECORDS,
        schemas.CLEANED_PLACES,
        schemas.CLEANED_VALUES,
        schemas.AFFILIATION_PARTS,
        schemas.COPIES,
        schemas.EVIDENCE,
        schemas.BRAND_MATCHES,
        schemas.BLOCKS,
        schemas.BLOCK_LINKS,
        schemas.CORES,
        schemas.CLUSTERS,
    ),
    writes=(schemas.GROUPS, schemas.SITE_IDS, schemas.SUSPECT_VALUES, FIX_EFFECTS),
    fill=_fill,
    figures=_figures,
)
