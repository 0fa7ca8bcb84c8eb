"""Telling Dagster what lies outside its runs: the inputs' versions, and what they have outdated."""

import json
from collections.abc import Iterable

import dagster as dg

from grouplink_core.config import Config
from grouplink_pipeline.definitions.checks import Verdict
from grouplink_pipeline.definitions.internals import DATA_VERSION_TAG, report_check
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.observed import EXPORT, OBSERVED
from grouplink_pipeline.project.status import Status


def observed_keys(pipeline: Pipeline) -> list[str]:
    """A team's source is an asset already, and takes the export's place."""
    return [key for key in OBSERVED if not (pipeline.source and key == EXPORT)]


def observed_specs(pipeline: Pipeline) -> list[dg.AssetSpec]:
    return [
        dg.AssetSpec(
            pipeline.key(key),
            description=f"{OBSERVED[key].words.capitalize()}, as each snapshot would read it now.",
            group_name=pipeline.name("inputs"),
            partitions_def=pipeline.partitions,
        )
        for key in observed_keys(pipeline)
    ]


def observe(
    instance: dg.DagsterInstance,
    pipeline: Pipeline,
    partition: str | None,
    versions: dict[str, str],
    config: Config,
) -> None:
    """Record the versions that are new. A run does so first, or it would look stale at once."""
    settings = config.model_dump(mode="json")
    values = {f"settings/{key}": {"value": json.dumps(settings[key])} for key in settings}
    for name in observed_keys(pipeline):
        key, tags = pipeline.key(name), {DATA_VERSION_TAG: versions[name]}
        new = dg.AssetObservation(key, partition=partition, tags=tags, metadata=values.get(name))
        last = instance.fetch_observations(_only(key, partition), limit=1).records
        known = last[0].asset_observation if last else None
        if not known or (known.tags, known.metadata) != (new.tags, new.metadata):
            instance.report_runless_asset_event(new)


def failed_assets(
    instance: dg.DagsterInstance, pipeline: Pipeline, partitions: Iterable[str | None]
) -> set[tuple[str, str | None]]:
    """The assets and partitions that the UI shows as failed."""
    if not pipeline.partitions:
        return set()
    keys = list(filter(None, partitions))
    return {
        (name, partition)
        for name in ASSETS
        for partition, status in (
            instance.get_status_by_partition(pipeline.key(name), keys, pipeline.partitions) or {}
        ).items()
        if status and status.value == "FAILED"
    }


def clear_failures(
    instance: dg.DagsterInstance,
    pipeline: Pipeline,
    partition: str | None,
    status: Status,
    failed: set[tuple[str, str | None]],
) -> None:
    """A failed asset is up to date once its mistake is undone. Only a materialisation shows that.

    A team's `groups` may have failed in its IO manager, of which the snapshot knows nothing.
    """
    for name in ASSETS:
        is_sound = name not in status.outdated and not (pipeline.source and name == "groups")
        if is_sound and (name, partition) in failed:
            last = _last_made(instance, pipeline.key(name), partition)
            again = last and last.asset_materialization
            instance.report_runless_asset_event(
                again or dg.AssetMaterialization(pipeline.key(name), partition=partition)
            )


def report(
    instance: dg.DagsterInstance,
    pipeline: Pipeline,
    partition: str | None,
    verdict: Verdict,
    batch: str,
) -> None:
    key = pipeline.key(verdict.asset)
    evaluation = dg.AssetCheckEvaluation(
        key,
        verdict.check,
        passed=not verdict.complaint,
        metadata=verdict.metadata(),
        severity=dg.AssetCheckSeverity.WARN,
        partition=partition,
    )
    report_check(instance, evaluation, _last_made(instance, key, partition), batch)


def source_made_at(
    instance: dg.DagsterInstance, pipeline: Pipeline, partition: str | None
) -> float:
    """When the team's source was last materialised, or 0. It may have no partitions of its own."""
    assert pipeline.source is not None
    record = _last_made(instance, pipeline.source, partition)
    if record is None and (any_record := _last_made(instance, pipeline.source, None)):
        record = None if any_record.partition_key else any_record
    return record.timestamp if record else 0.0


def _last_made(
    instance: dg.DagsterInstance, key: dg.AssetKey, partition: str | None
) -> dg.EventLogRecord | None:
    return next(iter(instance.fetch_materializations(_only(key, partition), limit=1).records), None)


def _only(key: dg.AssetKey, partition: str | None) -> dg.AssetRecordsFilter:
    return dg.AssetRecordsFilter(key, asset_partitions=None if partition is None else [partition])
