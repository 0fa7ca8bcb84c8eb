"""The setting `schedule`, which only Dagster can judge."""

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.inputs import Options, project_config


def pipeline_cron(pipeline: Pipeline) -> str:
    cron = project_config(Project(pipeline.root), Options(**pipeline.options)).schedule
    try:
        dg.ScheduleDefinition(name="trial", job_name="trial", cron_schedule=cron)
    except dg.DagsterInvalidDefinitionError:
        raise GrouplinkError(
            f"The setting schedule cannot be {cron!r}, which is no cron line. "
            'Give five fields, such as "0 6 * * *" for six o\'clock UTC every day.'
        ) from None
    return cron
