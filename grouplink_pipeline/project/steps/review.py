"""The assets after `groups`. Each adds one file to the published result."""

from grouplink_core.config import memory_bytes
from grouplink_core.review import write_report
from grouplink_core.sql.database import scratch_database
from grouplink_pipeline.project import latest, publishing
from grouplink_pipeline.project.results import (
    compare_with_previous,
    list_changes,
    registry,
    write_evaluation,
)
from grouplink_pipeline.project.steps.step import Step


def evaluation(step: Step) -> None:
    """Precision, recall and F1 where there is a truth file, and the figures that need none."""
    session = step.session
    session.load_truth()
    found = write_evaluation(session.db, session.result)
    with registry(session.snapshot.project).locked():
        publishing.note(session.result, made_from=session.freshness.made_from("evaluation"))
    step.figures |= found.figures()
    if accuracy := found.accuracy:
        merges = [(m.wrong_pairs, m.group_name, m.group_id) for m in accuracy.wrong_merges]
        step.show_rows("costliest wrong merges", ["wrong pairs", "name", "group_id"], merges)
        splits = [(split.missed_pairs, split.label) for split in accuracy.wrong_splits]
        step.show_rows("costliest wrong splits", ["missed pairs", "true group"], splits)


def group_changes(step: Step) -> None:
    """What is new, gone, merged or split since the previous snapshot.

    `groups` publishes it. This asset updates it when an earlier snapshot arrives or changes.
    """
    session = step.session
    with registry(session.snapshot.project).locked():
        _, mark = publishing.predecessor(session.snapshot)
        if publishing.manifest(session.result)["compared_with"] != mark:
            with scratch_database(memory_bytes(session.config.run)) as db:
                compare_with_previous(db, session.snapshot, session.result)
    step.figures |= publishing.manifest(session.result)["changes"]
    step.figures["previous snapshot"] = mark.partition("/")[0] or "none"
    step.show_rows("preview", *list_changes(session.result / "group_changes.parquet", 20))


def report(step: Step) -> None:
    """One page to review the groups, the doubtful decisions first."""
    session = step.session
    step.figures |= write_report(
        session.result,
        session.result / "report.html",
        snapshot=session.name,
        held=latest.warning(session.snapshot),
    )
    folder = session.snapshot.project.publications / session.name
    step.figures["path"] = str(folder / "report.html")
