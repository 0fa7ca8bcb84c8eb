"""The values that pass through a team's IO managers: its listings in, and our tables out."""

from os import PathLike
from pathlib import Path
from typing import Any

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.observations import source_made_at
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.delivery import Delivery

PARTITION_COLUMN = "grouplink_partition"


def delivery(context: dg.AssetExecutionContext, pipeline: Pipeline, value: object) -> Delivery:
    assert pipeline.source is not None
    name = pipeline.source.to_user_string()
    if isinstance(value, dict):
        raise GrouplinkError(
            f"The asset {name} was loaded as a dict, as several partitions are. "
            "Give Grouplink the same `partitions_def` as that asset."
        )
    if not isinstance(value, str | PathLike) and not hasattr(value, "__arrow_c_stream__"):
        raise GrouplinkError(
            f"The value of the asset {name} is of the type {type(value).__name__}. "
            "Have it return a DataFrame, an Arrow table or a path."
        )
    partition = context.partition_key if pipeline.partitions else None
    return Delivery(value, source_made_at(context.instance, pipeline, partition))


def partition_metadata(pipeline: Pipeline) -> dict[str, Any]:
    """The column by which a database's IO manager finds the rows of one partition."""
    if isinstance(pipeline.partitions, dg.MultiPartitionsDefinition):
        names = [dimension.name for dimension in pipeline.partitions.partitions_defs]
        return {"partition_expr": {name: f"{PARTITION_COLUMN}_{name}" for name in names}}
    return {"partition_expr": PARTITION_COLUMN} if pipeline.partitions else {}


def frame(context: dg.AssetExecutionContext, pipeline: Pipeline, path: Path) -> Any:
    """A published table as a pandas DataFrame, which ends in its partition if it has one."""
    import pyarrow.parquet as pq

    with path.open("rb") as file:  # given a path, Arrow would take `a=b` in it for a column
        table = pq.read_table(file).to_pandas()
    if isinstance(pipeline.partitions, dg.MultiPartitionsDefinition):
        keys = pipeline.partitions.get_partition_key_from_str(context.partition_key)
        for part in pipeline.partitions.partitions_defs:
            key = keys.keys_by_dimension[part.name]
            table[f"{PARTITION_COLUMN}_{part.name}"] = _cell(part.partitions_def, key)
    elif pipeline.partitions:
        table[PARTITION_COLUMN] = _cell(pipeline.partitions, context.partition_key)
    return table


def _cell(partitions: dg.PartitionsDefinition[Any], key: str) -> Any:
    if isinstance(partitions, dg.TimeWindowPartitionsDefinition):
        return partitions.time_window_for_partition_key(key).start.replace(tzinfo=None)
    return key
