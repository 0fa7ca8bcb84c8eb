"""The one resource: what gives each asset of a run its session and a place to show progress."""

import uuid
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.cron import pipeline_cron
from grouplink_pipeline.definitions.internals import PARTITION_TAG, run_slots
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


class Workbench(ABC):
    @abstractmethod
    def session(self, partition: str | None) -> SnapshotSession: ...

    @abstractmethod
    def progress(self, context: dg.AssetExecutionContext) -> Progress: ...


@dataclass
class OpenWorkbench(Workbench):
    """For the command line, which needs the session before the run and after it."""

    opened: SnapshotSession
    shown: Progress

    def session(self, partition: str | None) -> SnapshotSession:
        return self.opened

    def progress(self, context: dg.AssetExecutionContext) -> Progress:
        return self.shown


@dataclass
class LaunchedWorkbench(Workbench):
    """For runs that Dagster launches. Where each step is a process, each has its own."""

    pipeline: Pipeline
    context: dg.InitResourceContext
    stack: ExitStack
    opened: SnapshotSession | GrouplinkError | None = None

    def session(self, partition: str | None) -> SnapshotSession:
        if self.opened is None:
            try:
                with plain_errors():
                    self.opened = self._open(partition)
            except GrouplinkError as error:
                self.stack.close()
                self.opened = error
        if isinstance(self.opened, GrouplinkError):
            raise self.opened
        return self.opened

    def progress(self, context: dg.AssetExecutionContext) -> Progress:
        return Progress(context.log.info, UI_HEARTBEAT_SECONDS)

    def _open(self, partition: str | None) -> SnapshotSession:
        pipeline, run, instance = self.pipeline, self.context.run, self.context.instance
        assert run and instance and self.context.log
        project, notify = pipeline.open(), self.context.log.info
        snapshot = Snapshot(project, pipeline.snapshot_name(partition))
        if pipeline.source:
            # A team's history and queue are its own. The marks only share out the memory.
            clear_dead_runs(project, is_open=lambda _: False, fail=lambda _: None)
            session = SnapshotSession(self.stack, snapshot, notify)
            self.stack.enter_context(alive(project, uuid.uuid4().hex))
        else:
            pipeline_cron(pipeline)
            hindrance = partial(still_arriving, snapshot)
            session = SnapshotSession(
                self.stack, snapshot, notify, slots=run_slots(instance), hindrance=hindrance
            )
            if is_removed(snapshot):
                raise GrouplinkError(
                    f"The snapshot {snapshot.name!r} was removed. To have it again, replace its "
                    "export or link it with `grouplink run`."
                )
            snapshot.restore()
        observe(instance, pipeline, partition, session.freshness.versions, session.config)
        return session


def workbench_resource(pipeline: Pipeline) -> dg.ResourceDefinition:
    @dg.resource(description="The project's folder, and the lock on the run's snapshot.")
    def workbench(context: dg.InitResourceContext) -> Iterator[Workbench]:
        assert context.run is not None
        with ExitStack() as marks, ExitStack() as stack:
            if pipeline.source is None:
                marks.enter_context(alive(pipeline.open(), context.run.run_id))
            bench = LaunchedWorkbench(pipeline, context, stack)
            partition = context.run.tags.get(PARTITION_TAG) if pipeline.partitions else None
            if partition or not pipeline.partitions:
                # Before any step, as Dagster notes the inputs' versions when a step starts. A
                # mistake in the user's files is kept, and becomes the steps' failure.
                with suppress(GrouplinkError):
                    bench.session(partition)
            yield bench

    return workbench
