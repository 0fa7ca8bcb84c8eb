"""`build_grouplink_defs` as a component, for a `defs.yaml`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions import build_grouplink_defs

_PARTITIONS: dict[str, Callable[..., dg.PartitionsDefinition[Any]]] = {
    "hourly": dg.HourlyPartitionsDefinition,
    "daily": dg.DailyPartitionsDefinition,
    "weekly": dg.WeeklyPartitionsDefinition,
    "monthly": dg.MonthlyPartitionsDefinition,
    "time_window": dg.TimeWindowPartitionsDefinition,
    "static": dg.StaticPartitionsDefinition,
    "dynamic": dg.DynamicPartitionsDefinition,
}


def _partitions(context: dg.ResolutionContext, given: Any) -> dg.PartitionsDefinition[Any] | None:
    if isinstance(given, str):
        given = context.resolve_value(given)
    if given is None or isinstance(given, dg.PartitionsDefinition):
        return given
    if not isinstance(given, dict) or given.get("type") not in _PARTITIONS:
        raise GrouplinkError(
            f"`partitions_def` needs a `type`, one of {', '.join(_PARTITIONS)}, beside that "
            "definition's arguments. A template variable that gives a definition will do too."
        )
    arguments = {key: value for key, value in given.items() if key != "type"}
    if given["type"] == "time_window":  # as Dagster's own components spell them
        arguments = {key.removesuffix("_date"): value for key, value in arguments.items()}
    return _PARTITIONS[given["type"]](**arguments)


class _Scaffolder(dg.Scaffolder[Any]):
    def scaffold(self, request: dg.ScaffoldRequest[Any]) -> None:
        name = request.target_path.name
        attributes = {"source": "listings", "key_prefix": name, "project": f"grouplink/{name}"}
        dg.scaffold_component(request, attributes)


def _described(words: str) -> Any:
    return dg.Resolver.default(description=words)


@dg.scaffold_with(_Scaffolder)
@dataclass
class GrouplinkComponent(dg.Component, dg.Resolvable):
    """Finds which rows of one of your assets belong to one chain, or to one organisation.

    It adds the assets `PREFIX/groups` and `PREFIX/chains`, which your IO manager stores as
    DataFrames, and those that lead up to them.
    """

    source: Annotated[
        str, _described("The key of the asset to link: a DataFrame, an Arrow table or a path.")
    ]
    key_prefix: Annotated[str, _described("What the names of its assets and jobs begin with.")]
    project: Annotated[
        str, _described("Its own folder for ids, fixes and reports, from the project's root.")
    ]
    partitions_def: Annotated[
        dg.PartitionsDefinition | None,
        dg.Resolver(
            _partitions,
            model_field_type=dict[str, Any] | str | None,
            description="The source's partitions, such as {type: monthly, start_date: ...}.",
        ),
    ] = None
    config: Annotated[
        dict[str, Any] | str | None, _described("Grouplink's settings, or a YAML file of them.")
    ] = None
    io_manager_key: Annotated[
        str | None, _described("The IO manager for `groups` and `chains`, if not the default one.")
    ] = None

    def build_defs(self, context: dg.ComponentLoadContext) -> dg.Definitions:
        root = context.project_root
        return build_grouplink_defs(
            source=self.source,
            key_prefix=self.key_prefix,
            project=root / self.project,
            partitions_def=self.partitions_def,
            config=root / self.config if isinstance(self.config, str) else self.config,
            io_manager_key=self.io_manager_key,
        )
