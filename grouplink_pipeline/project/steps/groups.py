"""The `groups` asset: write, check, and only then publish."""

from grouplink_core.identity import GROUPS_STAGE, check_groups, unmatched_fixes
from grouplink_pipeline.project import Project, latest, publishing
from grouplink_pipeline.project.inputs import project_config
from grouplink_pipeline.project.results import (
    LARGEST_GROUPS,
    compare_with_previous,
    registry,
    require_passed,
    write_tables,
)
from grouplink_pipeline.project.steps.linking import preview, run
from grouplink_pipeline.project.steps.step import Step, work

_DESCRIPTION = f"{GROUPS_STAGE.description} Given stable ids, checked, and published atomically."


@work("groups", _DESCRIPTION, "results")
def groups(step: Step) -> None:
    session = step.session
    db, snapshot = session.db, session.snapshot
    session.follow_moved_fixes()
    run(step, GROUPS_STAGE)
    ids = registry(snapshot.project)
    if session.inputs.fixes and (unmatched := unmatched_fixes(db)):
        step.warnings.append(f"{len(unmatched):,} fixes match nothing in this snapshot.")
        step.show_rows("unmatched fixes", ["fix"], [[line] for line in unmatched[:100]])
    with publishing.staging(snapshot) as folder, ids.locked():
        step.figures |= ids.assign(db, snapshot.name, folder)
        step.checks += check_groups(db)
        require_passed(step.checks)
        write_tables(db, folder, session.config)
        compare_with_previous(db, snapshot, folder)
        step.show("largest groups", LARGEST_GROUPS)
        preview(step, GROUPS_STAGE)
        publishing.note(
            folder,
            groups=session.freshness.wanted["groups"].content,
            made_from=session.freshness.made_from("groups"),
        )
        if session.config.hold_sharp_changes or _project_holds(snapshot.project):
            latest.hold_if_sharp(db, snapshot, folder)
        session.require_same_export()
        latest.publish(snapshot, folder)
    step.figures["published in"] = str(snapshot.project.publications / snapshot.name)


def _project_holds(project: Project) -> bool:
    """A run's own `--config` takes the place of the project's, but does not lift its guard."""
    return project_config(project).hold_sharp_changes
