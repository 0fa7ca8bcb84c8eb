"""The assets: each does one step's work on the snapshot of its partition."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions import handover
from grouplink_pipeline.definitions.checks import blocking_results, check_specs, warning_results
from grouplink_pipeline.definitions.internals import DATA_VERSION_TAG
from grouplink_pipeline.definitions.metadata import metadata, published_table
from grouplink_pipeline.definitions.observations import observed_keys, observed_specs
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.definitions.resources import Workbench
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.project.graph import ASSETS, UPSTREAM
from grouplink_pipeline.project.observed import code_version, read_by
from grouplink_pipeline.project.session import SnapshotSession
from grouplink_pipeline.project.steps import described, perform
from grouplink_pipeline.project.steps.step import Step


def all_assets(pipeline: Pipeline) -> list[dg.AssetsDefinition | dg.AssetSpec]:
    own = [_asset(pipeline, name) for name in ASSETS]
    return [*own, *([_chains(pipeline)] if pipeline.source else []), *observed_specs(pipeline)]


@contextmanager
def plain_failures() -> Iterator[None]:
    """Show a user's mistake as its message, with no stack of ours beneath it."""
    try:
        with plain_errors():
            yield
    except GrouplinkError as error:
        raise dg.Failure(str(error), allow_retries=False) from None


def _asset(pipeline: Pipeline, asset: str) -> dg.AssetsDefinition:
    source = pipeline.source if asset == "records" else None
    has_value = pipeline.source is not None and asset == "groups"
    group, description = described(asset)
    inputs = [key for key in read_by(asset) if key in observed_keys(pipeline)]

    def compute(context: dg.AssetExecutionContext, **loaded):  # type: ignore[no-untyped-def]
        workbench = _workbench(context, pipeline)
        with plain_failures():
            step = Step(workbench.session())
            if source:
                step.session.delivery = handover.delivery(context, pipeline, loaded["source"])
            if not pipeline.source:  # a team's `records` and `groups` need its IO managers
                _make_lacking(context, pipeline, step.session, asset)
            start = time.monotonic()
            try:
                perform(asset, step, workbench.progress(context))
            except GrouplinkError:
                yield from blocking_results(step)
                raise
            shown = metadata(pipeline, asset, step, time.monotonic() - start)
            warned = warning_results(asset, step.session.snapshot)
            value = {}
            if has_value:
                table = step.session.result / "groups.parquet"
                value["value"] = handover.frame(context, pipeline, table)
        for warning in step.warnings:
            context.log.warning(warning)
        version = dg.DataVersion(step.session.freshness.wanted[asset].content)
        yield dg.MaterializeResult(
            metadata=shown,
            check_results=blocking_results(step) + warned,
            data_version=version,
            **value,
        )

    return _define(
        pipeline,
        asset,
        group,
        compute,
        has_value=has_value,
        description=description,
        deps=[pipeline.key(name) for name in (*UPSTREAM[asset], *inputs)],
        ins={"source": dg.AssetIn(source)} if source else None,
        code_version=code_version(asset),
        check_specs=check_specs(pipeline, asset),
    )


def _make_lacking(
    context: dg.AssetExecutionContext, pipeline: Pipeline, session: SnapshotSession, asset: str
) -> None:
    """A run may start in the middle, though `keep` has dropped the tables before that."""
    for name in session.freshness.lacking(asset):
        step, start = Step(session), time.monotonic()
        perform(name, step, _workbench(context, pipeline).progress(context))
        made = dg.AssetMaterialization(
            pipeline.key(name),
            partition=context.partition_key,
            metadata=metadata(pipeline, name, step, time.monotonic() - start),
            tags={DATA_VERSION_TAG: session.freshness.wanted[name].content},
        )
        context.log_event(made)


def _chains(pipeline: Pipeline) -> dg.AssetsDefinition:
    def chains(context: dg.AssetExecutionContext):  # type: ignore[no-untyped-def]
        with plain_failures():
            session = _workbench(context, pipeline).session()
            session.freshness.require_upstream("group_changes")  # which reads the same files
            return dg.MaterializeResult(
                value=handover.frame(context, pipeline, session.result / "chains.parquet"),
                metadata=published_table(session.snapshot, "chains"),
                data_version=dg.DataVersion(session.freshness.wanted["groups"].content),
            )

    return _define(
        pipeline,
        "chains",
        "results",
        chains,
        has_value=True,
        description="One row for each group, as `groups` has published it.",
        deps=[pipeline.key("groups")],
        code_version=code_version("groups"),
    )


def _define(
    pipeline: Pipeline,
    name: str,
    group: str,
    compute: Callable[..., Any],
    *,
    has_value: bool,
    **own: Any,
) -> dg.AssetsDefinition:
    """Dagster would take the annotations of `compute` for the types of stored values."""
    asset: dg.AssetsDefinition = dg.asset(
        key=pipeline.key(name),
        group_name=pipeline.name(group),
        kinds={"duckdb"},
        partitions_def=pipeline.partitions,
        required_resource_keys={pipeline.name("workbench")},
        io_manager_key=pipeline.io_manager_key if has_value else None,
        metadata=handover.partition_metadata(pipeline) if has_value else None,
        **own,
    )(compute)
    return asset


def _workbench(context: dg.AssetExecutionContext, pipeline: Pipeline) -> Workbench:
    workbench: Workbench = getattr(context.resources, pipeline.name("workbench"))
    return workbench
