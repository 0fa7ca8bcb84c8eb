"""The sensors: one finds exports in the inbox, and one shows what is outdated."""

import json
import time
import uuid

import dagster as dg

from grouplink_pipeline.definitions.checks import check_keys, verdicts
from grouplink_pipeline.definitions.history import fail_dead_runs
from grouplink_pipeline.definitions.internals import check_results
from grouplink_pipeline.definitions.observations import (
    clear_failures,
    failed_assets,
    observe,
    report,
    source_made_at,
)
from grouplink_pipeline.definitions.partitions import SNAPSHOTS, SNAPSHOTS_NAME, put_in_order
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.arrival import arriving
from grouplink_pipeline.project.delivery import announce
from grouplink_pipeline.project.files import digest
from grouplink_pipeline.project.folder import name_problem
from grouplink_pipeline.project.inbox import exports
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.status import WAS_REMOVED, Survey

SENSOR_SECONDS = 10
TICK_SECONDS = 30.0
"""When a tick leaves the remaining snapshots to the next. Dagster would end it at 60."""


def inbox_sensor(pipeline: Pipeline) -> dg.SensorDefinition:
    @dg.sensor(
        name="inbox",
        description="Makes a snapshot of each export that has finished arriving in the inbox.",
        minimum_interval_seconds=SENSOR_SECONDS,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def sensor(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        project, instance = pipeline.open(), context.instance
        fail_dead_runs(project, instance)
        with project.lock("history"):
            put_in_order(instance)
        known = frozenset(instance.get_dynamic_partitions(SNAPSHOTS_NAME))
        names, passed_over = Survey(project).snapshots(known)
        reasons = [f"{file!r} is not linked: {why}." for file, why in passed_over.items()]
        # Snapshots made on the command line are missing too if the history is new.
        new, inbox, stored = [], exports(project), project.snapshot_names()
        for name in (name for name in names if name not in known):
            paths = [] if name in stored else inbox.get(name, [])
            if why := next(filter(None, map(arriving, paths)), None):
                reasons.append(f"{paths[0].name!r} is still arriving: {why}.")
            else:
                new.append(name)
        removed = sorted(known - set(names))
        return dg.SensorResult(
            dynamic_partitions_requests=[
                *([SNAPSHOTS.build_add_request(new)] if new else []),
                *([SNAPSHOTS.build_delete_request(removed)] if removed else []),
            ],
            skip_reason=" ".join(reasons) or (None if new else "No new export."),
        )

    return sensor


def outdated_sensor(pipeline: Pipeline) -> dg.SensorDefinition:
    @dg.sensor(
        name=pipeline.name("outdated"),
        description="Observes each snapshot's inputs, and sets the check `up_to_date` of its "
        "assets. It starts no run.",
        minimum_interval_seconds=SENSOR_SECONDS,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def sensor(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        deadline = time.monotonic() + TICK_SECONDS
        cursor = json.loads(context.cursor or "{}")
        tick = _Tick(pipeline, context.instance, cursor.get("told", {}))
        start = cursor.get("resume")
        names = list(reversed(tick.partitions))
        first = names.index(start) if start in names else 0
        waiting = names[first:] + names[:first]
        lines = []
        while waiting:
            if line := tick.tell(waiting.pop(0)):
                lines.append(line)
            if time.monotonic() > deadline:
                break
        told = {name: tick.told[name] for name in names if name in tick.told}
        summary = " ".join(lines) or ("" if waiting else "Everything is up to date.")
        return dg.SensorResult(
            cursor=json.dumps({"told": told, "resume": waiting[0] if waiting else None}),
            skip_reason=summary + " More snapshots follow at the next tick." * bool(waiting),
        )

    return sensor


class _Tick:
    """Brings what Dagster shows into line with each snapshot's status, in as few events as can."""

    def __init__(
        self, pipeline: Pipeline, instance: dg.DagsterInstance, told: dict[str, list[str]]
    ) -> None:
        self._pipeline, self._instance = pipeline, instance
        self._survey = Survey(pipeline.open(), at_a_glance=True)
        self._shown = check_results(instance, check_keys(pipeline))
        self._batch = str(uuid.uuid4())
        self.told = told
        """For each snapshot, hashes of the versions and of the complaints that were last sent."""
        self.partitions = pipeline.snapshots(self._survey, instance)
        self._failed = failed_assets(instance, pipeline, self.partitions.values())
        _, passed_over = self._survey.snapshots()
        self._left_out = " ".join(
            f"{file!r} is not linked: {why}."
            for file, why in passed_over.items()
            if why != WAS_REMOVED
        )

    def tell(self, name: str) -> str | None:
        """Returns a sentence if the snapshot needs one."""
        pipeline, instance, partition = self._pipeline, self._instance, self.partitions[name]
        if problem := name_problem(name):
            return f"{name!r} cannot name a snapshot: {problem}."
        snapshot = Snapshot(self._survey.project, name)
        planning = {r for (_, p), r in self._shown.items() if p == partition and isinstance(r, str)}
        runs = filter(None, map(instance.get_run_by_id, planning))
        if snapshot.is_running() or not all(run.is_finished for run in runs):
            return f"{name!r}: It is running."
        if pipeline.source:
            announce(snapshot, source_made_at(instance, pipeline, partition))
        status = self._survey.status(name)
        clear_failures(instance, pipeline, partition, status, self._failed)
        is_newest = name == next(reversed(self.partitions))
        found = verdicts(status, snapshot, self._left_out if is_newest else "")
        before = self.told.get(name, ["", ""])
        now = [digest(status.versions, status.outdated)[:8], digest(found)[:8]]
        if status.config and now[0] != before[0]:
            observe(instance, pipeline, partition, status.versions, status.config)
        for verdict in found:
            key = dg.AssetCheckKey(pipeline.key(verdict.asset), verdict.check)
            is_shown = self._shown.get((key, partition)) is (not verdict.complaint)
            if not is_shown or (verdict.complaint and now[1] != before[1]):
                report(instance, pipeline, partition, verdict, self._batch)
        self.told[name] = now
        return status.sentence()
