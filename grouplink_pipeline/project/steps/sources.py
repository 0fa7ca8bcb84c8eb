"""The assets that read the user's files: the export, the two kinds of fixes and the brands."""

from grouplink_core.columns import describe_layout
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.sql.database import quote, scalar
from grouplink_pipeline.project.steps.step import Step


def records(step: Step) -> None:
    """The export's rows, and what each of its columns means."""
    session, db = step.session, step.session.db
    layout = session.read_export()
    session.after_reading()
    step.figures["records"] = scalar(db, "SELECT count(*) FROM records")
    if not session.delivery:
        step.figures["export"] = str(session.inputs.source)
    step.show_rows("how it was read", ["note"], [[line] for line in describe_layout(layout)])
    used = [column for column in layout.columns if column.role != "none"]  # others may be private
    stored = ", ".join(f"{quote(column.stored)}::VARCHAR" for column in used)
    step.show("preview", f"SELECT {stored} FROM records LIMIT 5", [c.name for c in used])


def value_fixes(step: Step) -> None:
    """The fixes `set`, `drop` and `ignore`."""
    _store_fixes(step, "value_fixes")


def link_fixes(step: Step) -> None:
    """The fixes of groups, such as `merge` and `apart`."""
    _store_fixes(step, "link_fixes")


def brands(step: Step) -> None:
    """The lists of known brands, cleaned as the records are."""
    db = step.session.db
    load_brands(db, step.session.inputs.brands)
    step.figures["brands"] = scalar(db, "SELECT count(DISTINCT brand_id) FROM brands")
    step.show("preview", "SELECT * EXCLUDE (entry, list) FROM brands ORDER BY entry LIMIT 5")


def _store_fixes(step: Step, table: str) -> None:
    step.session.store_fixes(table)
    step.figures["fixes"] = scalar(step.session.db, f"SELECT count(*) FROM {table}")
    step.show("newest fixes", f"SELECT * EXCLUDE (fix) FROM {table} ORDER BY fix DESC LIMIT 10")
