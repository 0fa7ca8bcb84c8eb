"""The assets after `groups`. Each adds one file to the published result."""

from grouplink_core.evaluation import evaluate
from grouplink_core.review import write_report
from grouplink_pipeline.project import latest, publishing
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.results import (
    EVALUATION,
    compare_with_previous,
    list_changes,
    registry,
)
from grouplink_pipeline.project.steps.step import Step, work


@work(
    "evaluation",
    "Precision, recall and F1 where there is a truth file, and the figures that need none.",
    "results",
)
def evaluation(step: Step) -> None:
    session = step.session
    session.load_truth()
    found = evaluate(session.db)
    write_text(session.result / EVALUATION, found.model_dump_json())
    with registry(session.snapshot.project).locked():
        publishing.note(session.result, made_from=session.freshness.made_from("evaluation"))
    step.figures |= found.figures()
    if accuracy := found.accuracy:
        merges = [(m.wrong_pairs, m.group_name, m.group_id) for m in accuracy.wrong_merges]
        step.show_rows("costliest wrong merges", ["wrong pairs", "name", "group_id"], merges)
        splits = [(split.missed_pairs, split.label) for split in accuracy.wrong_splits]
        step.show_rows("costliest wrong splits", ["missed pairs", "true group"], splits)


@work(
    "group_changes",
    "What is new, gone, merged or split since the previous snapshot. `groups` publishes it, and "
    "this asset brings it up to date when an earlier snapshot arrives or changes.",
    "results",
)
def group_changes(step: Step) -> None:
    session = step.session
    with registry(session.snapshot.project).locked():
        _, mark = publishing.predecessor(session.snapshot)
        if publishing.manifest(session.result)["compared_with"] != mark:
            with session.connect_empty() as db:
                compare_with_previous(db, session.snapshot, session.result)
    step.figures |= publishing.manifest(session.result)["changes"]
    step.figures["previous snapshot"] = mark.partition("/")[0] or "none"
    step.show_rows("preview", *list_changes(session.result / "group_changes.parquet", 20))


@work("report", "One page to review the groups, the doubtful decisions first.", "results")
def report(step: Step) -> None:
    session = step.session
    step.figures |= write_report(
        session.result,
        session.result / "report.html",
        snapshot=session.name,
        held=latest.warning(session.snapshot),
    )
    folder = session.snapshot.project.publications / session.name
    step.figures["path"] = str(folder / "report.html")
