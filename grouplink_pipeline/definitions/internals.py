"""All that Grouplink uses of Dagster beyond its public interface, but for `cli/webserver.py`.

That is why pyproject.toml bounds Dagster from above. `tests/pipeline/test_internals.py` tries each.
"""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import dagster as dg
from dagster._core.definitions.asset_checks.asset_check_evaluation import (
    AssetCheckEvaluationTargetMaterializationData,
)
from dagster._core.definitions.unresolved_asset_job_definition import UnresolvedAssetJobDefinition
from dagster._core.instance import RUNLESS_RUN_ID, InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage, schema
from dagster_shared.record import copy
from sqlalchemy import Engine, create_engine

AssetJob = UnresolvedAssetJobDefinition
DATA_VERSION_TAG = "dagster/data_version"
PARTITION_TAG = "dagster/partition"
RANGE_TAGS = ("dagster/asset_partition_range_start", "dagster/asset_partition_range_end")


def instance_without_capture(home: Path) -> dg.DagsterInstance:
    """To capture a step's output, Dagster would take the terminal away from the command line."""
    manager = {
        "module": "dagster._core.storage.noop_compute_log_manager",
        "class": "NoOpComputeLogManager",
    }
    return dg.DagsterInstance.from_ref(
        InstanceRef.from_dir(str(home), overrides={"compute_logs": manager})
    )


@contextmanager
def keeping_connections(instance: dg.DagsterInstance) -> Iterator[None]:
    """Dagster opens SQLite anew for each of a run's statements, and compiles each again."""
    storage: Any = instance.event_log_storage

    @cache
    def engine(shard: str) -> Engine:
        with type(storage)._connect(storage, shard):  # which makes its tables
            made = create_engine(storage.conn_string_for_shard(shard), connect_args={"timeout": 60})
        stack.callback(made.dispose)
        return made

    with ExitStack() as stack:
        if isinstance(storage, SqliteEventLogStorage):
            vars(storage)["_connect"] = lambda shard: engine(shard).begin()
            stack.callback(vars(storage).pop, "_connect")
        yield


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


def report_check(
    instance: dg.DagsterInstance,
    evaluation: dg.AssetCheckEvaluation,
    target: dg.EventLogRecord | None,
    batch: str,
) -> None:
    """Record the result of a check outside any run. `batch` is a UUID that has not reported it.

    `report_runless_asset_event` fails on the second result for one partition, as results are unique
    by their run. The UI hides one that does not point to the partition's last materialisation.
    """
    pointer = target and AssetCheckEvaluationTargetMaterializationData(
        storage_id=target.storage_id, run_id=target.run_id, timestamp=target.timestamp
    )
    event = dg.DagsterEvent(
        event_type_value=dg.DagsterEventType.ASSET_CHECK_EVALUATION.value,
        event_specific_data=copy(evaluation, target_materialization_data=pointer),
        job_name="",
    )
    instance.report_dagster_event(event, run_id=batch)


def wipe_partition(
    instance: dg.DagsterInstance, keys: Sequence[dg.AssetKey], partition: str, runs: Sequence[str]
) -> None:
    """Delete these runs, and all else that the history holds of a partition of these assets.

    Dagster's own storages can only wipe all partitions at once.
    """
    storage: Any = instance.event_log_storage
    names = [key.to_string() for key in keys]

    def erase(connection: Any, *tables: Any) -> None:
        for table in tables:
            ours = table.c.asset_key.in_(names) & (table.c.partition == partition)
            connection.execute(table.delete().where(ours))

    for run_id in runs:
        instance.delete_run(run_id)
    with storage.run_connection(RUNLESS_RUN_ID) as connection:
        erase(connection, schema.SqlEventLogStorageTable)
    with storage.index_connection() as connection:
        erase(connection, schema.SqlEventLogStorageTable, schema.AssetCheckExecutionsTable)
        cached = dict.fromkeys(("last_materialization", "last_run_id", "cached_status_data"))
        assets = schema.AssetKeyTable
        connection.execute(assets.update().where(assets.c.asset_key.in_(names)).values(cached))
    for opened in (
        storage.index_connection(),
        *map(storage.run_connection, {*runs, RUNLESS_RUN_ID}),
    ):
        with opened as connection:
            if connection.dialect.name == "sqlite":  # whose files keep the bytes of deleted rows
                connection.exec_driver_sql("VACUUM")


@contextmanager
def previews() -> Iterator[None]:
    """Checks by partition are a preview, and would say so on every run."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.PreviewWarning)
        yield
