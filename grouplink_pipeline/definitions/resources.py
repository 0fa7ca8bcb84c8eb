"""The one resource: what gives each asset of a run its session and a place to show progress."""

import uuid
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.internals import PARTITION_TAG, RANGE_TAGS, run_slots
from grouplink_pipeline.definitions.observations import observe
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.exports import still_arriving
from grouplink_pipeline.project.removal import is_removed
from grouplink_pipeline.project.runs import alive, clear_dead_runs
from grouplink_pipeline.project.session import SnapshotSession
from grouplink_pipeline.project.snapshot import Snapshot

UI_HEARTBEAT_SECONDS = 15.0  # each line is an event in the run's history


@dataclass
class Workbench:
    opened: SnapshotSession | GrouplinkError
    """A mistake in the user's files is kept, and becomes the failure of each step."""
    shown: Progress | None = None
    """The command line's own."""

    def session(self) -> SnapshotSession:
        if isinstance(self.opened, GrouplinkError):
            raise self.opened
        return self.opened

    def progress(self, context: dg.AssetExecutionContext) -> Progress:
        return self.shown or Progress(context.log.info, UI_HEARTBEAT_SECONDS)


def workbench_resource(pipeline: Pipeline) -> dg.ResourceDefinition:
    """For runs that Dagster launches. Where each step is a process, each has its own.

    It opens before any step, as Dagster notes the inputs' versions when a step starts.
    """

    @dg.resource(description="The project's folder, and the lock on the run's snapshot.")
    def workbench(context: dg.InitResourceContext) -> Iterator[Workbench]:
        assert context.run is not None
        with ExitStack() as marks, ExitStack() as stack:
            if pipeline.source is None:
                marks.enter_context(alive(pipeline.open(), context.run.run_id))
            try:
                with plain_errors():
                    bench = Workbench(_open(pipeline, context, stack))
            except GrouplinkError as error:
                stack.close()
                bench = Workbench(error)
            yield bench

    return workbench


def _open(pipeline: Pipeline, context: dg.InitResourceContext, stack: ExitStack) -> SnapshotSession:
    run, instance = context.run, context.instance
    assert run and instance and context.log
    project, notify = pipeline.open(), context.log.info
    partition = run_partition(pipeline, run)
    snapshot = Snapshot(project, pipeline.snapshot_name(partition))
    if pipeline.source:
        # A team's history and queue are its own. The marks only share out the memory.
        clear_dead_runs(project, is_open=lambda _: False, fail=lambda _: None)
        session = SnapshotSession(stack, snapshot, notify)
        stack.enter_context(alive(project, uuid.uuid4().hex))
    else:
        pipeline.cron()
        hindrance = partial(still_arriving, snapshot)
        slots = run_slots(instance)
        session = SnapshotSession(stack, snapshot, notify, slots=slots, hindrance=hindrance)
        if is_removed(snapshot):
            raise GrouplinkError(
                f"The snapshot {snapshot.name!r} was removed. To have it again, replace its "
                "export or link it with `grouplink run`."
            )
        snapshot.restore()
    observe(instance, pipeline, partition, session.freshness.versions, session.config)
    return session


def run_partition(pipeline: Pipeline, run: dg.DagsterRun) -> str | None:
    """A run may give it as a range of one."""
    if not pipeline.partitions:
        return None
    first, last = (run.tags.get(PARTITION_TAG) or run.tags.get(tag) for tag in RANGE_TAGS)
    if first is None or first != last:
        raise GrouplinkError("Choose one snapshot as the run's partition.")
    return first
