"""The `groups` asset: write, check, and only then publish."""

from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import GROUPS_STAGE, check_groups, unmatched_fixes
from grouplink_core.review import write_report
from grouplink_pipeline.project import latest, publishing
from grouplink_pipeline.project.inputs import project_config
from grouplink_pipeline.project.observed import FIXES
from grouplink_pipeline.project.results import (
    LARGEST_GROUPS,
    RERUN_CHANGES,
    compare_with_own,
    compare_with_previous,
    list_changes,
    registry,
    require_passed,
    write_tables,
)
from grouplink_pipeline.project.session import SnapshotSession
from grouplink_pipeline.project.steps.linking import fill, preview
from grouplink_pipeline.project.steps.step import Step


def groups(step: Step) -> None:
    """Each record's group after the fixes, with a stable id. It is checked, and then published."""
    session = step.session
    db, snapshot = session.db, session.snapshot
    session.follow_moved_fixes()
    fill(step, GROUPS_STAGE)
    ids = registry(snapshot.project)
    if session.inputs.fixes and (unmatched := unmatched_fixes(db)):
        step.warnings.append(f"{len(unmatched):,} fixes match nothing in this snapshot.")
        step.show_rows("unmatched fixes", ["fix"], [[line] for line in unmatched[:100]])
    with publishing.staging(snapshot) as folder, ids.locked():
        step.figures |= ids.assign(db, snapshot.name, folder, publishing.history(snapshot))
        step.checks += check_groups(db)
        require_passed(step.checks)
        write_tables(db, folder, session.config)
        compare_with_previous(db, snapshot, folder)
        compare_with_own(db, snapshot, folder)
        rerun = publishing.manifest(folder).get("rerun", {})
        step.figures |= {f"this rerun: {what}": count for what, count in rerun.items()}
        step.show_rows("what this rerun changed", *list_changes(folder / RERUN_CHANGES, 20))
        step.show("largest groups", LARGEST_GROUPS)
        preview(step, GROUPS_STAGE)
        publishing.note(
            folder,
            groups=session.freshness.wanted["groups"].content,
            made_from=session.freshness.made_from("groups"),
        )
        if _is_guarded(session):
            latest.hold_if_sharp(db, snapshot, folder)
        session.require_same_export()
        latest.publish(snapshot, folder)
    step.figures["published in"] = str(snapshot.project.publications / snapshot.name)
    if snapshot.project.pipeline() and (warning := latest.warning(snapshot)):
        write_report(folder, folder / "report.html", snapshot=snapshot.name, held=warning)
        raise GrouplinkError(" ".join(["The result is held back from your IO manager.", *warning]))


def _is_guarded(session: SnapshotSession) -> bool:
    """Only the project's own setting can lift the guard. What fixes change was asked for."""
    snapshot = session.snapshot
    is_accepted = publishing.current(snapshot) and not latest.held(snapshot)
    only_fixes = is_accepted and set(session.freshness.changed()) <= set(FIXES)
    return project_config(snapshot.project).hold_sharp_changes and not only_fixes
