"""Running some assets in this process, for the command line."""

import uuid
from collections.abc import Sequence

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.definitions.internals import keeping_connections
from grouplink_pipeline.definitions.jobs import resolved_link_job
from grouplink_pipeline.definitions.observations import observe
from grouplink_pipeline.definitions.partitions import SNAPSHOTS_NAME, put_in_order
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.definitions.resources import Workbench
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.runs import alive
from grouplink_pipeline.project.session import SnapshotSession


def materialise(
    session: SnapshotSession, assets: Sequence[str], progress: Progress, *, verbose: bool = False
) -> None:
    """The run becomes part of the history that the project's UI shows."""
    run_id = str(uuid.uuid4())
    project, partition = session.snapshot.project, session.name
    pipeline = Pipeline(project.root, serves_reports=True)
    with open_instance(project) as instance, alive(project, run_id), keeping_connections(instance):
        with project.lock("history"):
            instance.add_dynamic_partitions(SNAPSHOTS_NAME, [partition])
            put_in_order(instance)
        observe(instance, pipeline, partition, session.freshness.versions, session.config)
        level = "DEBUG" if verbose else "CRITICAL"
        try:
            resolved_link_job(pipeline, Workbench(session, progress)).execute_in_process(
                run_config={"loggers": {"console": {"config": {"log_level": level}}}},
                instance=instance,
                partition_key=partition,
                asset_selection=pipeline.keys(assets),
                run_id=run_id,
            )
        except dg.Failure as failure:
            raise GrouplinkError(failure.description) from None
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
