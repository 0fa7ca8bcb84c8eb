"""All that Grouplink uses of Dagster beyond its public interface, but for `cli/webserver.py`.

That is why pyproject.toml bounds Dagster from above. `tests/pipeline/test_internals.py` tries each.
"""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
from dagster._core.definitions.asset_checks.asset_check_evaluation import (
    AssetCheckEvaluationTargetMaterializationData,
)
from dagster._core.definitions.unresolved_asset_job_definition import (
    UnresolvedAssetJobDefinition as AssetJob,
)
from dagster._core.instance import InstanceRef

__all__ = [
    "DATA_VERSION_TAG", "PARTITION_TAG", "AssetJob", "check_results", "check_target",
    "instance_without_capture", "job_beside", "previews", "report_failed", "run_slots",
]  # fmt: skip

DATA_VERSION_TAG = "dagster/data_version"
PARTITION_TAG = "dagster/partition"


def instance_without_capture(home: Path) -> dg.DagsterInstance:
    """To capture a step's output, Dagster would take the terminal away from the command line."""
    manager = {
        "module": "dagster._core.storage.noop_compute_log_manager",
        "class": "NoOpComputeLogManager",
    }
    return dg.DagsterInstance.from_ref(
        InstanceRef.from_dir(str(home), overrides={"compute_logs": manager})
    )


def run_slots(instance: dg.DagsterInstance) -> int:
    queue = instance.get_concurrency_config().run_queue_config
    return max(queue.max_concurrent_runs, 1) if queue else 1


def report_failed(instance: dg.DagsterInstance, run: dg.DagsterRun, message: str) -> None:
    instance.report_run_failed(run, message)


def job_beside(context: dg.OpExecutionContext, name: str) -> dg.JobDefinition:
    """Another job of the running one's code location, with that location's resources."""
    return context.repository_def.get_job(name)


def check_results(
    instance: dg.DagsterInstance, keys: Sequence[dg.AssetCheckKey]
) -> dict[tuple[dg.AssetCheckKey, str | None], bool | str]:
    """Whether the UI shows each check of each partition as passed, or the run that plans it."""
    found: dict[tuple[dg.AssetCheckKey, str | None], bool | str] = {}
    for info in instance.event_log_storage.get_asset_check_partition_info(list(keys)):
        status, place = info.latest_execution_status.value, (info.check_key, info.partition_key)
        if status == "PLANNED":
            found[place] = info.latest_planned_run_id
        elif info.is_current:
            found[place] = status == "SUCCEEDED"
    return found


def check_target(
    record: dg.EventLogRecord | None,
) -> AssetCheckEvaluationTargetMaterializationData | None:
    """The UI hides a check's result unless it points to the partition's last materialisation."""
    return record and AssetCheckEvaluationTargetMaterializationData(
        storage_id=record.storage_id, run_id=record.run_id, timestamp=record.timestamp
    )


@contextmanager
def previews() -> Iterator[None]:
    """Checks by partition are a preview, and would say so on every run."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.PreviewWarning)
        yield
