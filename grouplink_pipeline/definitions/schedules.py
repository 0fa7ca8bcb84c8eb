"""The schedule, which runs what is outdated."""

from collections.abc import Iterator
from contextlib import suppress

import dagster as dg

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.internals import PARTITION_TAG
from grouplink_pipeline.definitions.jobs import JOB_NAME
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.status import Status, Survey

TRIES = 3
"""Runs of unchanged inputs before the schedule gives up: enough to outlast a passing fault."""
_INPUTS_TAG = "grouplink/inputs"


def refresh_schedule(pipeline: Pipeline) -> dg.ScheduleDefinition:
    # A mistake in the settings must not keep the UI from loading. The next run reports it.
    cron = Config().schedule
    with suppress(GrouplinkError):
        cron = pipeline.cron()
    statuses = dg.DefaultScheduleStatus

    @dg.schedule(
        name=pipeline.name("refresh"),
        description="Runs the missing and outdated assets of each snapshot.",
        cron_schedule=cron,
        job_name=pipeline.name(JOB_NAME),
        default_status=statuses.STOPPED if pipeline.source else statuses.RUNNING,
    )
    def schedule(context: dg.ScheduleEvaluationContext) -> Iterator[dg.RunRequest | dg.SkipReason]:
        survey = Survey(pipeline.open())
        requests, reasons = [], []
        for name, partition in pipeline.snapshots(survey, context.instance).items():
            match _decide(pipeline, _status(pipeline, survey, name), partition, context.instance):
                case dg.RunRequest() as request:
                    requests.append(request)
                case str(reason):
                    reasons.append(reason)
        yield from requests
        if not requests:
            yield dg.SkipReason(" ".join(reasons) or "Everything is up to date.")

    return schedule


def _status(pipeline: Pipeline, survey: Survey, name: str) -> Status:
    """A wrong cron line outdates nothing, but only a failed run would get it noticed."""
    if name == survey.project.latest_name():
        try:
            pipeline.cron()
        except GrouplinkError as error:
            return Status.of_mistake(name, error, by_itself=True)
    return survey.status(name)


def _decide(
    pipeline: Pipeline, status: Status, partition: str | None, instance: dg.DagsterInstance
) -> dg.RunRequest | str | None:
    """A request to run a snapshot, the reason why it gets none, or None if all is well."""
    if not status.by_itself:
        return status.sentence()
    name, state = status.snapshot, status.state[:8]  # it is shown as a tag
    own = dg.RunsFilter(
        # A team's partitions are those of its other jobs too.
        job_name=pipeline.name(JOB_NAME) if pipeline.source else None,
        tags={PARTITION_TAG: partition} if partition else None,
    )
    runs = instance.get_runs(own, limit=TRIES)
    if not all(run.is_finished for run in runs):
        return f"{name!r}: It is running."
    if sum(not run.is_success and run.tags.get(_INPUTS_TAG) == state for run in runs) == TRIES:
        return f"{name!r}: It failed {TRIES} times, and waits for a change or for a run by hand."
    return dg.RunRequest(
        run_key=name,
        partition_key=partition,
        asset_selection=pipeline.keys(status.outdated),
        tags={_INPUTS_TAG: state},
    )
