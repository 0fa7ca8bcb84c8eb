"""The jobs: link a snapshot, run only what is outdated, accept a held result, and remove one."""

from collections.abc import Callable

import dagster as dg

from grouplink_pipeline.definitions.assets import all_assets, plain_failures
from grouplink_pipeline.definitions.history import forget_partition
from grouplink_pipeline.definitions.internals import AssetJob, job_beside
from grouplink_pipeline.definitions.observations import clear_failures, failed_assets
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.definitions.resources import run_partition, workbench_resource
from grouplink_pipeline.project import latest, removal
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.runs import alive
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.status import Survey

JOB_NAME = "link_snapshot"
STARTED_BY_TAG = "grouplink/started_by"


def all_jobs(pipeline: Pipeline) -> list[AssetJob | dg.JobDefinition]:
    def update_snapshot(context: dg.OpExecutionContext) -> None:
        """Runs the outdated assets of one snapshot, however old, and no others."""
        _update(context, pipeline, dict([_own_snapshot(context, pipeline)]))

    def update_all(context: dg.OpExecutionContext) -> None:
        """Runs the outdated assets of every snapshot, oldest first, and no others."""
        _update(context, pipeline, pipeline.snapshots(Survey(pipeline.open()), context.instance))

    def accept_snapshot(context: dg.OpExecutionContext) -> None:
        """Lets a result that is held for a sharp change become `latest`."""
        snapshot = Snapshot(pipeline.open(), _own_snapshot(context, pipeline)[0])
        with snapshot.locked(context.log.info):
            latest.accept(snapshot)
        context.log.info(f"The latest snapshot is {snapshot.project.latest_name()!r}.")

    def remove_snapshot(context: dg.OpExecutionContext) -> None:
        """Deletes a snapshot's results and its history. Its export stays."""
        name, partition = _own_snapshot(context, pipeline)
        removal.remove(Snapshot(pipeline.open(), name), context.log.info)
        if partition:
            forget_partition(context.instance, pipeline, partition, context.run.run_id)

    return [
        link_job(pipeline),
        _job(pipeline, update_snapshot, partitioned=True),
        _job(pipeline, update_all, partitioned=False),
        _job(pipeline, accept_snapshot, partitioned=True),
        _job(pipeline, remove_snapshot, partitioned=True),
    ]


def link_job(pipeline: Pipeline) -> AssetJob:
    return dg.define_asset_job(
        pipeline.name(JOB_NAME),
        selection=pipeline.keys(ASSETS),
        description="Links one snapshot from the start, and publishes its groups.",
    )


def resolved_link_job(pipeline: Pipeline, workbench: object) -> dg.JobDefinition:
    return dg.Definitions(
        assets=all_assets(pipeline),
        jobs=[link_job(pipeline)],
        resources={pipeline.name("workbench"): workbench},
    ).resolve_job_def(pipeline.name(JOB_NAME))


def _job(
    pipeline: Pipeline, do: Callable[[dg.OpExecutionContext], None], *, partitioned: bool
) -> dg.JobDefinition:
    name = pipeline.name(do.__name__)

    @dg.op(name=f"{name}_step")
    def step(context: dg.OpExecutionContext) -> None:
        with plain_failures():
            if pipeline.source:
                do(context)
            else:
                with alive(pipeline.open(), context.run.run_id, idle=True):
                    do(context)

    partitions = pipeline.partitions if partitioned else None

    @dg.job(name=name, description=do.__doc__, partitions_def=partitions)
    def job() -> None:
        step()

    return job


def _own_snapshot(context: dg.OpExecutionContext, pipeline: Pipeline) -> tuple[str, str | None]:
    partition = run_partition(pipeline, context.run)
    return pipeline.snapshot_name(partition), partition


def _update(
    context: dg.OpExecutionContext, pipeline: Pipeline, snapshots: dict[str, str | None]
) -> None:
    """A run's assets are fixed when it is launched, so each snapshot gets a run of its own."""
    if pipeline.source:  # only the team's own job has its IO managers
        job = job_beside(context, pipeline.name(JOB_NAME))
    else:
        job = resolved_link_job(pipeline, workbench_resource(pipeline))
    failed, shown_failed = [], failed_assets(context.instance, pipeline, snapshots.values())
    for name, partition in snapshots.items():
        status = Survey(pipeline.open()).status(name)
        context.log.info(f"{name}: {status.reason}")
        clear_failures(context.instance, pipeline, partition, status, shown_failed)
        if not status.outdated:
            continue
        result = job.execute_in_process(
            instance=context.instance,
            partition_key=partition,
            asset_selection=pipeline.keys(status.outdated),
            tags={STARTED_BY_TAG: context.run.run_id},
            raise_on_error=False,
        )
        own = context.instance.get_run_by_id(context.run.run_id)
        if own and own.status == dg.DagsterRunStatus.CANCELING:
            raise dg.DagsterExecutionInterruptedError
        if not result.success:
            failed.append(f"{name!r} in the run {result.run_id}")
    if failed:
        raise dg.Failure(f"Could not update {', '.join(failed)}.", allow_retries=False)
