"""The one factory for what Dagster loads."""

import dagster as dg

from grouplink_pipeline.assets import ALL_ASSETS
from grouplink_pipeline.automation import inbox_sensor, refresh_schedule
from grouplink_pipeline.jobs import link_job
from grouplink_pipeline.project import Project
from grouplink_pipeline.resources import project_workbench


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
