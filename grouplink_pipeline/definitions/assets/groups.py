"""The `groups` asset: write, check, and only then publish."""

from grouplink_core.identity import GROUPS_STAGE, unmatched_fixes
from grouplink_pipeline.definitions.assets.factory import Step, snapshot_asset
from grouplink_pipeline.definitions.assets.linking import preview, run
from grouplink_pipeline.definitions.checks import CHECK_SPECS, require_sound_groups, steadiness
from grouplink_pipeline.project import publishing
from grouplink_pipeline.project.results import (
    LARGEST_GROUPS,
    compare_with_previous,
    registry,
    write_tables,
)
from grouplink_pipeline.project.session import SnapshotSession

_DESCRIPTION = f"{GROUPS_STAGE.description} Given stable ids, checked, and published atomically."


@snapshot_asset("groups", _DESCRIPTION, "results", CHECK_SPECS)
def groups(step: Step) -> None:
    session = step.session
    run(step, GROUPS_STAGE)
    if isinstance(session, SnapshotSession):
        _publish(step, session)
        return
    require_sound_groups(session.db, step.checks)
    step.checks.append(steadiness([]))
    if session.publishes:
        write_tables(session.db, session.result, session.config)


def _publish(step: Step, session: SnapshotSession) -> None:
    db, snapshot = session.db, session.snapshot
    ids = registry(snapshot.project)
    if session.inputs.fixes and (unmatched := unmatched_fixes(db)):
        step.log.warning(f"{len(unmatched):,} fixes match nothing in this snapshot.")
        step.show_rows("unmatched fixes", ["fix"], [[line] for line in unmatched[:100]])
    with publishing.staging(snapshot) as folder, ids.locked():
        step.figures |= ids.assign(db, snapshot.name, folder)
        require_sound_groups(db, step.checks)
        write_tables(db, folder, session.config)
        compare_with_previous(db, snapshot, folder)
        step.checks.append(steadiness(publishing.manifest(folder)["sharp_changes"]))
        step.show("largest groups", LARGEST_GROUPS)
        preview(step, GROUPS_STAGE)
        publishing.note(folder, groups=session.freshness.wanted["groups"].content)
        publishing.publish(snapshot, folder)
    step.figures["published in"] = str(snapshot.project.publications / snapshot.name)
