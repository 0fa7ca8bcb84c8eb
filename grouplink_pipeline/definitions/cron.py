"""The setting `schedule`, which only Dagster can judge."""

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.inputs import project_config


def project_cron(project: Project) -> str:
    cron = project_config(project).schedule
    try:
        dg.ScheduleDefinition(name="trial", job_name="trial", cron_schedule=cron)
    except dg.DagsterInvalidDefinitionError:
        raise GrouplinkError(
            f"{project.root / 'config.yaml'}: the schedule {cron!r} is no cron line. "
            'Give five fields, such as "0 6 * * *" for six o\'clock UTC every day.'
        ) from None
    return cron
