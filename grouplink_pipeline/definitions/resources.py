"""The one resource: what gives each asset of a run its session and a place to show progress."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass

import dagster as dg

from grouplink_pipeline.definitions.cron import project_cron
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.runs import alive
from grouplink_pipeline.project.session import Session, SnapshotSession
from grouplink_pipeline.project.snapshot import Snapshot

UI_HEARTBEAT_SECONDS = 15.0  # each line is an event in the run's history


class Workbench(ABC):
    @abstractmethod
    def session(self, context: dg.AssetExecutionContext) -> Session: ...

    @abstractmethod
    def progress(self, context: dg.AssetExecutionContext) -> Progress: ...


@dataclass
class OpenWorkbench(Workbench):
    """For the command line, which needs the session before the run and after it."""

    opened: Session
    shown: Progress

    def session(self, context: dg.AssetExecutionContext) -> Session:
        return self.opened

    def progress(self, context: dg.AssetExecutionContext) -> Progress:
        return self.shown


@dataclass
class ProjectWorkbench(Workbench):
    """For runs that Dagster launches.

    The first step opens the session, so that a mistake in the user's files is that step's failure.
    """

    project: Project
    stack: ExitStack
    opened: Session | None = None

    def session(self, context: dg.AssetExecutionContext) -> Session:
        if self.opened is None:
            project_cron(self.project)
            queue = context.instance.get_concurrency_config().run_queue_config
            slots = max(queue.max_concurrent_runs, 1) if queue else 1
            snapshot = Snapshot(self.project, context.partition_key)
            self.stack.close()  # an earlier step may have taken the lock and failed to open
            self.opened = SnapshotSession(self.stack, snapshot, context.log.info, slots=slots)
        return self.opened

    def progress(self, context: dg.AssetExecutionContext) -> Progress:
        return Progress(context.log.info, UI_HEARTBEAT_SECONDS)


def project_workbench(project: Project) -> dg.ResourceDefinition:
    @dg.resource(description="The project's folder, and the lock on the run's snapshot.")
    def workbench(context: dg.InitResourceContext) -> Iterator[Workbench]:
        assert context.run is not None
        with alive(project, context.run.run_id), ExitStack() as stack:
            yield ProjectWorkbench(project, stack)

    return workbench
