"""Driving the pipeline as the command line and the UI do."""

import json
import re
import shutil
from contextlib import ExitStack
from pathlib import Path

import dagster as dg
import duckdb
from click.testing import CliRunner

from grouplink_pipeline.cli import main
from grouplink_pipeline.definitions import build_definitions
from grouplink_pipeline.definitions.jobs import JOB_NAME
from grouplink_pipeline.definitions.partitions import SNAPSHOTS_NAME
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.freshness import Freshness
from grouplink_pipeline.project.session import SnapshotSession
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.steps import perform
from grouplink_pipeline.project.steps.step import Step

CASES = Path(__file__).parents[1] / "cases"
EXAMPLE = CASES / "paper_example.csv"
EXAMPLE_TRUTH = CASES / "paper_example.truth.csv"
FIXES_HEADER = "action,record_id,other_id,column,value,note\n"
FROM_GROUPS = ["groups", "evaluation", "group_changes", "report"]


def grouplink(*arguments, exit_code=0):
    """Run a command in this process and return its standard error. A traceback fails the test."""
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == exit_code, result.output
    return result.stderr


def steps(stderr):
    """The assets that a run's progress lines show as done."""
    return set(re.findall(r"\] (\w+): done in", stderr)) - {"output"}


def launch(project, snapshot, assets=None, instance=None):
    """Run assets with the definitions that the UI loads."""
    instance = instance or dg.DagsterInstance.ephemeral()
    instance.add_dynamic_partitions(SNAPSHOTS_NAME, [snapshot])
    job = build_definitions(project).resolve_job_def(JOB_NAME)
    return job.execute_in_process(
        run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
        instance=instance,
        partition_key=snapshot,
        asset_selection=assets and [dg.AssetKey(name) for name in assets],
        raise_on_error=False,
    )


def scheduled(schedule, instance):
    """One tick. Left open, its context would lend later tests an instance whose folder is gone."""
    with dg.build_schedule_context(instance=instance) as context:
        return list(schedule(context))


def sensed(sensor, instance, cursor=None):
    with dg.build_sensor_context(instance=instance, cursor=cursor) as context:
        return sensor(context)


def failure(result):
    """What the UI shows for a run's first failed step."""
    return result.get_step_failure_events()[0].step_failure_data.user_failure_data.description


def outdated(project, name):
    snapshot = Snapshot(project, name)
    return Freshness(snapshot, snapshot.inputs()).outdated()


def drop_export(project, name):
    return Path(shutil.copy(EXAMPLE, project.inbox / f"{name}.csv"))


def write_fixes(path, *lines):
    path.write_text(FIXES_HEADER + "".join(f"{line}\n" for line in lines))
    return path


def rows(path, columns="*"):
    with duckdb.connect() as db:
        return db.execute(f"SELECT {columns} FROM query_table($1)", [str(path)]).fetchall()


def group_ids(path):
    return dict(rows(path, "record_id, group_id"))


def published_ids(project, snapshot=None):
    return group_ids(project.published(snapshot) / "groups.parquet")


def members(ids):
    """The groups of a mapping from record to group, whatever they are called."""
    return {frozenset(r for r in ids if ids[r] == group) for group in set(ids.values()) - {None}}


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def update(project, name):
    """Do the work of a snapshot's outdated assets without Dagster, which is quicker."""
    with ExitStack() as stack:
        session = SnapshotSession(stack, Snapshot(project, name), print)
        for asset in session.freshness.outdated():
            perform(asset, Step(session), Progress(lambda line: None))


def printed_json(*arguments):
    result = CliRunner().invoke(main, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def status(project):
    """What `grouplink status --json` says, by snapshot."""
    return {entry["snapshot"]: entry for entry in printed_json("status", "--project", project.root)}


def cut_short(export, rows=8):
    export.write_text("".join(export.read_text().splitlines(keepends=True)[: rows + 1]))
