"""Telling Dagster what lies outside its runs: the inputs' versions, and what they have outdated."""

import dagster as dg

from grouplink_pipeline.definitions.checks import Verdict
from grouplink_pipeline.definitions.internals import DATA_VERSION_TAG, report_check
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.observed import EXPORT, OBSERVED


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
) -> None:
    """Record the versions that are new. A run does so first, or it would look stale at once."""
    for name in observed_keys(pipeline):
        key = pipeline.key(name)
        last = instance.fetch_observations(_only(key, partition), limit=1).records
        known = last[0].asset_observation if last else None
        if not known or known.tags.get(DATA_VERSION_TAG) != versions[name]:
            tags = {DATA_VERSION_TAG: versions[name]}
            instance.report_runless_asset_event(
                dg.AssetObservation(key, partition=partition, tags=tags)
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
