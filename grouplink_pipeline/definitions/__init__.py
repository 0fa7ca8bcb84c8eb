"""What Dagster loads, one module to a concept, and the one factory that builds it."""

import dagster as dg

from grouplink_pipeline.definitions.assets import ALL_ASSETS
from grouplink_pipeline.definitions.jobs import link_job
from grouplink_pipeline.definitions.resources import project_workbench
from grouplink_pipeline.definitions.schedules import refresh_schedule
from grouplink_pipeline.definitions.sensors import inbox_sensor
from grouplink_pipeline.project import Project


def build_definitions(project: Project) -> dg.Definitions:
    return dg.Definitions(
        assets=ALL_ASSETS,
        jobs=[link_job()],
        sensors=[inbox_sensor(project)],
        schedules=[refresh_schedule(project)],
        resources={"workbench": project_workbench(project)},
        # A DuckDB writer shuts out every other process, so a run's steps share one.
        executor=dg.in_process_executor,
    )
