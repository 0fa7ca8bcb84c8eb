import dagster as dg
import pytest

from grouplink_pipeline.definitions import build_definitions
from grouplink_pipeline.definitions.jobs import JOB_NAME
from grouplink_pipeline.definitions.partitions import SNAPSHOTS_NAME
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.definitions.schedules import TRIES, refresh_schedule
from grouplink_pipeline.definitions.sensors import inbox_sensor
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.runs import alive
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import (
    FROM_GROUPS,
    drop_export,
    launch,
    rows,
    scheduled,
    sensed,
    status,
    write_fixes,
)


@pytest.fixture
def instance():
    with dg.instance_for_test() as instance:
        yield instance


def sense(project, instance):
    return sensed(inbox_sensor(Pipeline(project.root)), instance)


def tick(project, instance, *snapshots):
    """The schedule's requests by snapshot."""
    instance.add_dynamic_partitions(SNAPSHOTS_NAME, list(snapshots))
    results = scheduled(refresh_schedule(Pipeline(project.root)), instance)
    return {r.partition_key: r for r in results if isinstance(r, dg.RunRequest)}


def selected(requests):
    return {name: [key.path[0] for key in r.asset_selection] for name, r in requests.items()}


def add_run(project, instance, request, state):
    job = build_definitions(project).resolve_job_def(JOB_NAME)
    tags = {**request.tags, "dagster/partition": request.partition_key}
    return instance.create_run_for_job(job, tags=tags, status=state)


def test_both_start_switched_on_with_the_configured_cron_line(project):
    (project.root / "config.yaml").write_text('schedule: "30 4 * * 1"\n')
    schedule = refresh_schedule(Pipeline(project.root))
    assert schedule.cron_schedule == "30 4 * * 1"
    assert schedule.default_status == dg.DefaultScheduleStatus.RUNNING
    assert inbox_sensor(Pipeline(project.root)).default_status == dg.DefaultSensorStatus.RUNNING


@pytest.mark.parametrize("text", ["keep: [", "schedule: sometimes"])
def test_a_mistake_in_the_settings_still_loads_and_fails_a_run(project, instance, text):
    (project.root / "config.yaml").write_text(text)
    dg.Definitions.validate_loadable(build_definitions(project))
    assert "march" in tick(project, instance, "march")


def test_the_sensor_adds_only_finished_exports(project, instance, monkeypatch):
    instance.add_dynamic_partitions(SNAPSHOTS_NAME, ["march"])
    for name in ("april.csv.gz", "may.CSV", "june.csv.part", ".july.csv", "~$a.xlsx", "latest.csv"):
        (project.inbox / name).write_text("name\n")
    with monkeypatch.context() as patch:
        patch.setattr("grouplink_pipeline.project.arrival.SETTLE_SECONDS", 600)
        waiting = sense(project, instance)
    assert not waiting.dynamic_partitions_requests
    assert "'may.CSV' is still arriving" in waiting.skip_reason.skip_message
    assert "'latest.csv' is not linked" in waiting.skip_reason.skip_message
    [request] = sense(project, instance).dynamic_partitions_requests
    assert request.partition_keys == ["april", "may"]


def test_the_schedule_asks_for_what_is_missing_or_outdated(project, instance):
    assert tick(project, instance, "march") == {}
    drop_export(project, "may")
    write_fixes(project.root / "fixes.csv", "together,r1,r20,,,")
    assert selected(tick(project, instance, "may")) == {
        "march": ["link_fixes", *FROM_GROUPS],
        "may": list(ASSETS),
    }


def test_a_run_that_died_no_longer_holds_up_its_snapshot(project, instance, monkeypatch):
    drop_export(project, "may")
    request = tick(project, instance, "may")["may"]
    run = add_run(project, instance, request, dg.DagsterRunStatus.STARTED)
    with alive(project, run.run_id):
        sense(project, instance)
    sense(project, instance)
    assert tick(project, instance) == {}
    monkeypatch.setattr("grouplink_pipeline.project.runs.CLOSING_SECONDS", 0)
    sense(project, instance)
    assert instance.get_run_by_id(run.run_id).is_failure
    assert set(tick(project, instance)) == {"may"}


def test_a_running_snapshot_is_not_asked_for_twice(project, instance):
    drop_export(project, "may")
    add_run(project, instance, tick(project, instance, "may")["may"], dg.DagsterRunStatus.STARTED)
    assert tick(project, instance) == {}


@pytest.mark.system
def test_a_failing_snapshot_is_given_up_until_it_changes_and_blocks_no_other(project, instance):
    (project.inbox / "june.csv").write_bytes(b"\0\1\2")
    drop_export(project, "may")
    for _ in range(TRIES):
        request = tick(project, instance, "june", "may")["june"]
        add_run(project, instance, request, dg.DagsterRunStatus.FAILURE)
    assert set(tick(project, instance)) == {"may"}
    drop_export(project, "june")
    assert set(tick(project, instance)) == {"june", "may"}


@pytest.mark.system
def test_keep_retires_old_snapshots_but_their_changes_follow_a_late_backfill(project, instance):
    (project.root / "config.yaml").write_text("keep: 1\n")
    drop_export(project, "may")
    early = drop_export(project, "january")
    early.write_text("".join(early.read_text().splitlines(keepends=True)[:11]))
    assert launch(project, "may").success
    assert launch(project, "january").success

    kept = [name for name in project.published_names() if Snapshot(project, name).work.exists()]
    assert kept == ["may"]
    assert project.published_names() == ["january", "march", "may"]
    assert (project.publications / "latest").resolve() == project.published("may")
    assert len(list(project.inbox.iterdir())) == 3

    late = ["group_changes", "report"]
    assert selected(tick(project, instance, "january", "march", "may")) == {"march": late}
    assert launch(project, "march", late).success
    assert ("new",) in rows(project.published("march") / "group_changes.parquet", "change")
    assert tick(project, instance) == {}

    write_fixes(project.root / "fixes.csv", "alone,r1,,,,")
    assert set(tick(project, instance)) == {"may"}
    assert "only lacks newer fixes" in status(project)["january"]["reason"]
    drop_export(project, "january")
    assert selected(tick(project, instance))["january"] == list(ASSETS)


def test_the_sensor_puts_a_late_snapshot_in_its_place(project, instance):
    instance.add_dynamic_partitions(SNAPSHOTS_NAME, ["april", "march", "june", "may"])
    sense(project, instance)
    assert instance.get_dynamic_partitions(SNAPSHOTS_NAME) == ["march", "april", "may", "june"]
