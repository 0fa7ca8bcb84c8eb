"""A project's Dagster instance, which holds the history of its runs."""

from pathlib import Path

import dagster as dg
from yaml import YAMLError

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.internals import (
    PARTITION_TAG,
    instance_without_capture,
    report_failed,
    wipe_partition,
)
from grouplink_pipeline.definitions.partitions import SNAPSHOTS_NAME
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.folder import Project, template
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.observed import OBSERVED
from grouplink_pipeline.project.runs import clear_dead_runs


def dagster_home(project: Project) -> Path:
    """The folder of the project's history, set up by the project's `dagster.yaml`."""
    home = project.state / "dagster"
    home.mkdir(exist_ok=True)
    own = project.own_file("dagster.yaml")
    write_text(
        home / "dagster.yaml",
        own.read_text("utf-8", "replace") if own else template("dagster.yaml"),
    )
    return home


def open_instance(project: Project) -> dg.DagsterInstance:
    """The instance that the project's UI shows, for a run in this process."""
    with project.lock("history"):  # two first runs would both create its tables
        try:
            instance = instance_without_capture(dagster_home(project))
        except (dg.DagsterError, YAMLError) as error:
            raise GrouplinkError(
                f"{project.root / 'dagster.yaml'} cannot be used. Mend it, or remove it to get "
                f"the defaults.\n{error}"
            ) from error
    fail_dead_runs(project, instance)
    return instance


def fail_dead_runs(project: Project, instance: dg.DagsterInstance) -> None:
    """Dagster would show a killed run as running for ever, and keep its place in the queue."""

    def is_open(run_id: str) -> bool:
        run = instance.get_run_by_id(run_id)
        return run is not None and not run.is_finished

    def fail(run_id: str) -> None:
        if run := instance.get_run_by_id(run_id):
            report_failed(instance, run, "The run was killed or lost its disk.")

    clear_dead_runs(project, is_open, fail)


def forget_partition(
    instance: dg.DagsterInstance, pipeline: Pipeline, partition: str, but_run: str | None = None
) -> None:
    """Take a removed snapshot out of the history, whose previews hold its rows.

    A team's runs and partitions serve its other assets too, so they stay.
    """
    runs = instance.get_run_ids(dg.RunsFilter(tags={PARTITION_TAG: partition}))
    doomed = [] if pipeline.source else [run_id for run_id in runs if run_id != but_run]
    wipe_partition(instance, pipeline.keys([*ASSETS, *OBSERVED]), partition, doomed)
    if not pipeline.source:
        with pipeline.open().lock("history"):
            instance.delete_dynamic_partition(SNAPSHOTS_NAME, partition)
