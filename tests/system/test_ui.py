"""A project under `grouplink ui`: the real daemon, and a browser. The tests share one server."""

import re

import pytest

from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.results import registry
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import (
    EXAMPLE,
    FROM_GROUPS,
    grouplink,
    published_ids,
    write_fixes,
)
from tests.system.servers import PATIENCE, materialise_everything, serving, wait_for

pytestmark = pytest.mark.system

MONTHS = ["2026-01", "2026-02", "2026-03"]
MARKUP = "<img src=x onerror=alert(1)> **Depot** [a](javascript:alert(2)) </script>"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project.create(tmp_path_factory.mktemp("ui") / "project")
    (project.root / "config.yaml").write_text('schedule: "* * * * *"\n')
    return project


@pytest.fixture(scope="module")
def ui(project):
    """The server, once its schedule has dealt with three exports that arrived after its start."""
    with serving("grouplink_pipeline", "ui", cwd=project.root) as server:
        for month in MONTHS:
            listings = EXAMPLE.read_text().replace("Home Depot, The", MARKUP)
            (project.inbox / f"{month}.csv").write_text(listings)
        wait_for(lambda: project.published_names() == MONTHS and server.is_idle(), "three results")
        yield server
    assert server.process.returncode == 0


def test_the_schedule_publishes_each_export_and_then_reruns_only_what_a_fix_affects(ui, project):
    earlier = ui.runs()
    assert {run["status"] for run in earlier} == {"SUCCESS"}
    assert {run["tags"]["dagster/schedule_name"] for run in earlier} == {"refresh"}
    whole = [run["tags"]["dagster/partition"] for run in earlier if run["steps"] == set(ASSETS)]
    assert sorted(whole) == MONTHS
    ids = published_ids(project)
    assert [published_ids(project, month) for month in MONTHS] == [ids] * 3

    write_fixes(project.root / "fixes.csv", "together,r11,r20,,,")
    fixed = [ids | {"r20": ids["r11"]}] * 3
    wait_for(lambda: [published_ids(project, month) for month in MONTHS] == fixed, "the fix")
    wait_for(ui.is_idle, "the reruns")
    later = [run for run in ui.runs()[len(earlier) :] if run["steps"] - {"group_changes", "report"}]
    assert [run["steps"] for run in later] == [{"link_fixes", *FROM_GROUPS}] * 3


def test_a_backfill_launched_in_the_browser_finishes(ui, project, page):
    before = {month: project.published(month) for month in MONTHS}
    ids = published_ids(project)
    materialise_everything(page, ui, "Launch backfill")
    page.goto(f"{ui.url}/runs?view=backfills")
    page.get_by_text(re.compile("^(Completed|Success)$")).first.wait_for()

    runs = [run for run in ui.runs() if "dagster/backfill" in run["tags"]]
    assert sorted(run["tags"]["dagster/partition"] for run in runs) == MONTHS
    assert {run["status"] for run in runs} == {"SUCCESS"}
    assert all(project.published(month) != before[month] for month in MONTHS)
    assert published_ids(project) == ids


def test_names_stay_text(ui, page):
    dialogs = []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))
    page.goto(f"{ui.url}/assets/groups")
    page.get_by_text(MARKUP, exact=True).first.wait_for()
    assert page.locator("img[src=x], a[href^=javascript]").count() == 0
    assert dialogs == []


def test_a_cancelled_run_leaves_nothing_locked(ui, project):
    wait_for(ui.is_idle, "earlier runs")
    before = project.published(MONTHS[-1])
    versions = set(before.parent.iterdir())
    with registry(project).locked():  # the run stops here, with its snapshot's lock and tables
        run = ui.launch(MONTHS[-1], "groups")
        wait_for(lambda: len(set(before.parent.iterdir()) - versions) == 1, "a staged result")
        ui.ask("mutation ($id: String!) {terminateRun(runId: $id) {__typename}}", id=run)
        wait_for(lambda: ui.run(run)["status"] == "CANCELED", "the run to stop")
    with Snapshot(project, MONTHS[-1]).lock().acquire(timeout=PATIENCE):
        assert project.published(MONTHS[-1]) == before
        assert set(before.parent.iterdir()) == versions


def test_a_mistake_fails_the_step_with_the_command_lines_message(ui, project, page, tmp_path):
    (project.root / "config.yaml").write_text("run: {memory_limit: lots}\n")
    export = project.inbox / f"{MONTHS[0]}.csv"
    said = grouplink(
        "run", export, "-o", tmp_path / "o.csv", "--project", project.root, exit_code=1
    )
    page.goto(f"{ui.url}/runs/{ui.launch(MONTHS[0], 'link_fixes')}")
    page.get_by_text(said.partition("Error: ")[2].splitlines()[0]).first.wait_for()
