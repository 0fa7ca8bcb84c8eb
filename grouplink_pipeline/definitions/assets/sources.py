"""The assets that read the user's files: the export and the two kinds of fixes."""

from grouplink_core.database import quote, scalar
from grouplink_core.reading import (
    describe_layout,
    read_records,
    store_link_fixes,
    store_value_fixes,
)
from grouplink_pipeline.definitions.assets.factory import Step, snapshot_asset


@snapshot_asset("records", "The export's rows, and what each of its columns means.", "sources")
def records(step: Step) -> None:
    db, inputs = step.session.db, step.session.inputs
    layout = read_records(db, inputs.source, step.session.config)
    step.figures["records"] = scalar(db, "SELECT count(*) FROM records")
    step.figures["export"] = str(inputs.source)
    step.show_rows("how it was read", ["note"], [[line] for line in describe_layout(layout)])
    stored = ", ".join(f"{quote(column.stored)}::VARCHAR" for column in layout.columns)
    step.show("preview", f"SELECT {stored} FROM records LIMIT 5", [c.name for c in layout.columns])


@snapshot_asset("value_fixes", "The fixes `set`, `drop` and `ignore`.", "sources")
def value_fixes(step: Step) -> None:
    store_value_fixes(step.session.db, step.session.inputs.fixes)
    _show_fixes(step, "value_fixes")


@snapshot_asset("link_fixes", "The fixes `together`, `apart` and `alone`.", "sources")
def link_fixes(step: Step) -> None:
    store_link_fixes(step.session.db, step.session.inputs.fixes)
    _show_fixes(step, "link_fixes")


def _show_fixes(step: Step, table: str) -> None:
    step.figures["fixes"] = scalar(step.session.db, f"SELECT count(*) FROM {table}")
    step.show("newest fixes", f"SELECT * EXCLUDE (fix) FROM {table} ORDER BY fix DESC LIMIT 10")
