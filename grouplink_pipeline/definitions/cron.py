"""The setting `schedule`, which only Dagster can judge."""

from pathlib import Path

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.inputs import Options, settings


def pipeline_cron(pipeline: Pipeline) -> str:
    options = Options(**pipeline.options)
    own = Project(pipeline.root).own_file("config.yaml")
    file = Path(options.config) if options.config else own
    cron = settings(file, options.overrides).schedule
    try:
        dg.ScheduleDefinition(name="trial", job_name="trial", cron_schedule=cron)
    except dg.DagsterInvalidDefinitionError:
        raise GrouplinkError(
            f"{file or 'The configuration'}: the schedule {cron!r} is no cron line. "
            'Give five fields, such as "0 6 * * *" for six o\'clock UTC every day.'
        ) from None
    return cron
