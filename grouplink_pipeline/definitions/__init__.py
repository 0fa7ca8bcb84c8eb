"""What Dagster loads, one module to a concept, and the one factory that builds it."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import BaseModel

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import parse_config
from grouplink_pipeline.definitions.assets import all_assets
from grouplink_pipeline.definitions.jobs import all_jobs
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.definitions.resources import workbench_resource
from grouplink_pipeline.definitions.schedules import refresh_schedule
from grouplink_pipeline.definitions.sensors import inbox_sensor, outdated_sensor
from grouplink_pipeline.project import Project

Source = dg.AssetsDefinition | dg.AssetSpec | dg.SourceAsset | dg.AssetKey | str | Sequence[str]
Settings = Config | Mapping[str, object] | str | PathLike[str] | None


def build_grouplink_defs(
    *,
    source: Source,
    key_prefix: str | Sequence[str],
    project: str | PathLike[str],
    partitions_def: dg.PartitionsDefinition[Any] | None = None,
    config: Settings = None,
    io_manager_key: str | None = None,
) -> dg.Definitions:
    """Grouplink's assets, checks and jobs on one of your assets, to merge into your definitions.

    `source` is that asset or its key, and its value a DataFrame, an Arrow table or a path. Each
    partition is a snapshot; `partitions_def` is by default that of `source`, unless it is only a
    key. The folder `project` keeps the ids, the reports and `fixes.csv`. `config` is as for
    `link()`. `PREFIX/groups` and `PREFIX/chains` are DataFrames, stored by your IO manager.
    """
    prefix = tuple(key_prefix.split("/") if isinstance(key_prefix, str) else key_prefix)
    if not prefix or not all(prefix):
        raise GrouplinkError(f"`key_prefix` cannot be {key_prefix!r}. Give a name such as 'shops'.")
    if isinstance(source, dg.AssetsDefinition | dg.AssetSpec | dg.SourceAsset):
        key, partitions_def = source.key, partitions_def or source.partitions_def
    elif isinstance(source, dg.AssetKey):
        key = source
    else:
        key = dg.AssetKey(source.split("/") if isinstance(source, str) else source)
    root = Path(project).resolve()
    return definitions(
        Pipeline(root, partitions_def, prefix, key, _options(config), io_manager_key)
    )


def build_definitions(project: Project) -> dg.Definitions:
    """What the `definitions.py` of a project calls."""
    return definitions(Pipeline(project.root, serves_reports=True))


def definitions(pipeline: Pipeline) -> dg.Definitions:
    is_ours = pipeline.source is None
    return dg.Definitions(
        assets=all_assets(pipeline),
        jobs=all_jobs(pipeline),
        sensors=[*([inbox_sensor(pipeline)] if is_ours else []), outdated_sensor(pipeline)],
        schedules=[refresh_schedule(pipeline)],
        resources={pipeline.name("workbench"): workbench_resource(pipeline)},
        # A DuckDB writer shuts out every other process, so steps could only take turns.
        executor=dg.in_process_executor if is_ours else None,
    )


def _options(config: Settings) -> dict[str, Any]:
    """A file takes the place of the project's own, and single settings outrank it, as flags do."""
    if isinstance(config, str | PathLike):
        return {"config": str(Path(config).resolve())}
    if not isinstance(config, Config):
        config = parse_config(config, "the configuration")
    overrides: dict[str, Any] = {}
    for key, value in config.model_dump(mode="json", exclude_unset=True).items():
        is_section = isinstance(getattr(config, key), BaseModel)
        overrides |= {f"{key}.{k}": v for k, v in value.items()} if is_section else {key: value}
    if config.brands:
        overrides["brands"] = [str(Path(each).resolve()) for each in config.brands]
    return {"overrides": overrides}
