"""A run with no project. It takes the same way through the stages as `link()` does."""

from grouplink_core.engine import run_stages
from grouplink_core.identity import check_groups
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.reading import (
    read_earlier_groups,
    read_records,
    store_link_fixes,
    store_value_fixes,
)
from grouplink_core.sql.database import scalar
from grouplink_core.stage import Figures
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.exports import changed_while_read, export_mark
from grouplink_pipeline.project.results import require_passed, write_evaluation
from grouplink_pipeline.project.session import Session


def link_alone(session: Session, progress: Progress, *, explains: bool) -> None:
    """Without `explains`, the reasons that the report and `explain` give are not worked out."""
    db, config, inputs, store = session.db, session.config, session.inputs, session.store
    session.load_truth()  # a mistake in it should not have to wait for all the linking
    if inputs.against:
        read_earlier_groups(db, inputs.against)
    figures: Figures = {}
    with progress.step("records", figures):
        before = export_mark(inputs.source)
        read_records(db, inputs.source, config, store.read_parquet if store else None)
        if export_mark(inputs.source) != before:
            raise changed_while_read(inputs.source)
        session.after_reading()
        figures["records"] = scalar(db, "SELECT count(*) FROM records")
    store_value_fixes(db, inputs.fixes)
    store_link_fixes(db, inputs.fixes)
    if inputs.brands:
        with progress.step("brands", {}):
            load_brands(db, inputs.brands)
    run_stages(db, config, store, explains=explains, watch=progress.step)
    require_passed(check_groups(db))
    if inputs.truth:
        with progress.step("evaluation", {}):
            write_evaluation(db, session.result)
