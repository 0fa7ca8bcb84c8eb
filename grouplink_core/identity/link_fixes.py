"""Applying the fixes that join and split groups, to the records that they touch."""

import json

from duckdb import DuckDBPyConnection

from grouplink_core.identity.regrouping import LinkFix, Regrouping
from grouplink_core.identity.sides import Member
from grouplink_core.layout import Layout
from grouplink_core.schemas import Table
from grouplink_core.sql.database import quote, run_script
from grouplink_core.text.patterns import create_pattern_macros

# The records that a fix took out of a group (parted, alone), or that a `merge` moved (joined).
FIX_EFFECTS = Table("fix_effects", "rec BIGINT, fix INTEGER, effect VARCHAR")
REGROUPING = {"together", "gather", "split", "dissolve", "apart"}


def apply_link_fixes(db: DuckDBPyConnection, *, singles: bool) -> None:
    """Change `members` as the fixes of `REGROUPING` say. With `singles`, one site is a group."""
    fixes = [LinkFix(*row) for row in run_script(db, __package__, "matched_fixes.sql").fetchall()]
    rows = run_script(db, __package__, "touched.sql").fetchall()
    regrouping = Regrouping({rec: Member(*fields) for rec, *fields in rows}, fixes)
    grouped = json.dumps(list(regrouping.grouped(singles=singles)))
    parted = json.dumps(regrouping.parted)
    run_script(db, __package__, "regrouped.sql", grouped=grouped, parted=parted)


def create_asked_cells(db: DuckDBPyConnection, layout: Layout) -> None:
    """Define the macros of patterns, and a view of the cells in the columns that they name."""
    create_pattern_macros(db)
    query = """SELECT DISTINCT coalesce(column_name, getvariable('name_column')) FROM link_fixes
        WHERE value NOT NULL AND action NOT IN ('name', 'confirm')"""
    asked = {name for (name,) in db.execute(query).fetchall()}
    cells = {
        column.name: layout.name_sql if column.meaning == "name" else quote(column.stored)
        for column in layout.columns
        if column.role != "none" and column.name in asked
    }
    db.execute("SET VARIABLE asked = $1::VARCHAR[]", [list(cells)])
    parts = ["SELECT NULL::BIGINT AS holder, NULL::VARCHAR AS scope, '' AS cell WHERE false"]
    parts += [
        f"SELECT rec, getvariable('asked')[{place}], {cell}::VARCHAR FROM records"
        for place, cell in enumerate(cells.values(), 1)
    ]
    db.execute(f"CREATE OR REPLACE TEMP VIEW asked_cells AS {' UNION ALL '.join(parts)}")
