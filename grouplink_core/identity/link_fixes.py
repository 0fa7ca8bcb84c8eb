"""Applying the fixes that act on groups: finding the records that they touch, and storing them."""

from collections.abc import Iterable

from duckdb import DuckDBPyConnection

from grouplink_core.identity.regrouping import LinkFix, Regrouping
from grouplink_core.identity.sides import Member
from grouplink_core.layout import Layout
from grouplink_core.schemas import Table
from grouplink_core.sql.database import quote, run_script, scalar
from grouplink_core.text.patterns import create_pattern_macros

# A fix that changed something has a row for each record on the smaller side of the join or the
# split, and for the records that it names.
FIX_EFFECTS = Table(
    "fix_effects",
    """
    rec BIGINT,
    fix INTEGER,          -- as in `link_fixes`
    effect VARCHAR,       -- joined, parted or alone
    via BIGINT            -- the record named by the fix that this one went with
    """,
)


def apply_link_fixes(db: DuckDBPyConnection) -> None:
    """Change the temporary table `members` as the link fixes say, and fill `fix_effects`."""
    if not scalar(db, "SELECT count(*) FROM link_fixes WHERE action NOT IN ('name', 'confirm')"):
        return
    create_pattern_macros(db)
    _create_asked_cells(db)
    fixes = [LinkFix(*row) for row in run_script(db, __package__, "matched_fixes.sql").fetchall()]
    rows = run_script(db, __package__, "touched.sql").fetchall()
    regrouping = Regrouping({rec: Member(*fields) for rec, *fields in rows}, fixes)
    recs, numbers, held = _columns(regrouping.grouped(), 3)
    affected, effect_fixes, effects, vias = _columns(regrouping.effects, 4)
    run_script(
        db, __package__, "regrouped.sql",
        recs=recs, numbers=numbers, held=held,
        affected=affected, fixes=effect_fixes, effects=effects, vias=vias,
    )  # fmt: skip


def _create_asked_cells(db: DuckDBPyConnection) -> None:
    """Make a view of the cells in the columns that patterns name."""
    query = "SELECT DISTINCT column_name FROM link_fixes WHERE action IN ('gather', 'split')"
    asked = {name for (name,) in db.execute(query).fetchall()}
    layout = Layout.load(db)
    cells = {
        column.name: layout.name_sql if column.meaning == "name" else quote(column.stored)
        for column in layout.columns
        if column.role != "none" and column.name in asked
    }
    db.execute("SET VARIABLE asked = $1::VARCHAR[]", [list(cells)])
    parts = ["SELECT NULL::BIGINT AS rec, NULL::VARCHAR AS header, '' AS cell WHERE false"]
    parts += [
        f"SELECT rec, getvariable('asked')[{place}], {cell}::VARCHAR FROM records"
        for place, cell in enumerate(cells.values(), 1)
    ]
    db.execute(f"CREATE OR REPLACE TEMP VIEW asked_cells AS {' UNION ALL '.join(parts)}")


def _columns(rows: Iterable[tuple[object, ...]], width: int) -> list[list[object]]:
    return [list(column) for column in zip(*rows, strict=True)] or [[]] * width
