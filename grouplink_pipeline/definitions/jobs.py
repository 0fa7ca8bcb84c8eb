"""The one job, and running part of it in this process for the command line."""

import uuid
from collections.abc import Sequence
from contextlib import ExitStack

import dagster as dg
from dagster._core.definitions.unresolved_asset_job_definition import UnresolvedAssetJobDefinition

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.assets import ALL_ASSETS
from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.definitions.partitions import SNAPSHOTS_NAME
from grouplink_pipeline.definitions.resources import OpenWorkbench
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.runs import alive
from grouplink_pipeline.project.session import Session, SnapshotSession

JOB_NAME = "link_snapshot"


def link_job() -> UnresolvedAssetJobDefinition:
    return dg.define_asset_job(JOB_NAME, description="Links one snapshot and publishes its groups.")


def materialise(
    session: Session, assets: Sequence[str], progress: Progress, *, verbose: bool = False
) -> None:
    """Run some assets. In a project, the run becomes part of the history that its UI shows."""
    job = dg.Definitions(
        assets=ALL_ASSETS,
        jobs=[link_job()],
        resources={"workbench": OpenWorkbench(session, progress)},
    ).resolve_job_def(JOB_NAME)
    run_id = str(uuid.uuid4())
    with ExitStack() as stack:
        if isinstance(session, SnapshotSession):
            project, partition = session.snapshot.project, session.name
            instance = stack.enter_context(open_instance(project))
            stack.enter_context(alive(project, run_id))
        else:
            instance, partition = stack.enter_context(dg.DagsterInstance.ephemeral()), "input"
        instance.add_dynamic_partitions(SNAPSHOTS_NAME, [partition])
        level = "DEBUG" if verbose else "CRITICAL"
        try:
            job.execute_in_process(
                run_config={"loggers": {"console": {"config": {"log_level": level}}}},
                instance=instance,
                partition_key=partition,
                asset_selection=[dg.AssetKey(name) for name in assets],
                run_id=run_id,
            )
        except dg.Failure as failure:
            raise GrouplinkError(failure.description) from None
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
