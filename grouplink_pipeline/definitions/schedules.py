"""The schedule, which runs what is outdated."""

from collections.abc import Iterator
from contextlib import suppress

import dagster as dg

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.cron import project_cron
from grouplink_pipeline.definitions.jobs import JOB_NAME
from grouplink_pipeline.definitions.partitions import PARTITION_TAG, SNAPSHOTS_NAME
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.project.files import digest
from grouplink_pipeline.project.folder import Project
from grouplink_pipeline.project.freshness import Freshness
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.inbox import SETTLE_SECONDS, is_arriving
from grouplink_pipeline.project.snapshot import Snapshot, retired_names

TRIES = 3
"""Runs of unchanged inputs before the schedule gives up: enough to outlast a passing fault."""
_INPUTS_TAG = "grouplink/inputs"


def refresh_schedule(project: Project, settle: float = SETTLE_SECONDS) -> dg.ScheduleDefinition:
    # A mistake in the settings must not keep the UI from loading. The next run reports it.
    cron = Config().schedule
    with suppress(GrouplinkError):
        cron = project_cron(project)

    @dg.schedule(
        name="refresh",
        description="Runs the missing and outdated assets of each snapshot.",
        cron_schedule=cron,
        job_name=JOB_NAME,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def schedule(context: dg.ScheduleEvaluationContext) -> Iterator[dg.RunRequest | dg.SkipReason]:
        requests, reasons = [], []
        for name in sorted(context.instance.get_dynamic_partitions(SNAPSHOTS_NAME)):
            match _decide(project, name, context.instance, settle):
                case dg.RunRequest() as request:
                    requests.append(request)
                case str(reason):
                    reasons.append(f"{name!r} {reason}.")
        yield from requests
        if not requests:
            yield dg.SkipReason(" ".join(reasons) or "Everything is up to date.")

    return schedule


def _decide(
    project: Project, name: str, instance: dg.DagsterInstance, settle: float
) -> dg.RunRequest | str | None:
    """A request to run a snapshot, the reason why it has to wait, or None if it needs no run."""
    retired = name in project.published_names()[:-1]  # if `keep` cannot be read, it is 1
    try:
        with plain_errors():
            project_cron(project)
            retired = name in retired_names(project)
            snapshot = Snapshot(project, name)
            inputs = snapshot.inputs()
            if is_arriving(inputs.source, settle):
                return "is still arriving"
            freshness = Freshness(snapshot, inputs)
            assets = freshness.outdated()
            state = digest(freshness.wanted)
    except GrouplinkError as error:
        # The run fails on the same mistake, before it changes anything, and shows it in the UI.
        assets, state = list(ASSETS), digest(str(error))
    state = state[:8]  # it is shown as a tag
    if not assets or (retired and "groups" in assets):
        return None

    runs = instance.get_runs(dg.RunsFilter(tags={PARTITION_TAG: name}), limit=TRIES)
    if not all(run.is_finished for run in runs):
        return "is running"
    if sum(not run.is_success and run.tags.get(_INPUTS_TAG) == state for run in runs) == TRIES:
        return f"failed {TRIES} times, and waits for a change or for a run by hand"
    return dg.RunRequest(
        run_key=name,
        partition_key=name,
        asset_selection=[dg.AssetKey(asset) for asset in assets],
        tags={_INPUTS_TAG: state},
    )
