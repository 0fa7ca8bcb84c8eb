"""The sensor, which finds exports in the inbox."""

import dagster as dg

from grouplink_pipeline.definitions.history import fail_dead_runs
from grouplink_pipeline.definitions.partitions import SNAPSHOTS, SNAPSHOTS_NAME
from grouplink_pipeline.project.folder import Project, name_problem
from grouplink_pipeline.project.inbox import SETTLE_SECONDS, exports, is_arriving

SENSOR_SECONDS = 10


def inbox_sensor(project: Project, settle: float = SETTLE_SECONDS) -> dg.SensorDefinition:
    @dg.sensor(
        name="inbox",
        description="Makes a snapshot of each export that has finished arriving in the inbox.",
        minimum_interval_seconds=SENSOR_SECONDS,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def sensor(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        fail_dead_runs(project, context.instance)
        # Snapshots made on the command line are missing too if the history is new.
        found = set(project.snapshot_names())
        known = set(context.instance.get_dynamic_partitions(SNAPSHOTS_NAME))
        passed_over = []
        for name, paths in exports(project).items():
            if problem := name_problem(name):
                passed_over.append(f"Rename {paths[0].name!r}: {problem}.")
            elif name not in known and any(is_arriving(path, settle) for path in paths):
                passed_over.append(f"{paths[0].name!r} is still arriving.")
            else:
                found.add(name)
        if new := sorted(found - known):
            return dg.SensorResult(dynamic_partitions_requests=[SNAPSHOTS.build_add_request(new)])
        return dg.SensorResult(skip_reason=" ".join(passed_over) or "No new export.")

    return sensor
