"""A project under `grouplink ui`: the real daemon, and a browser. The tests share one server.

They follow the project through time, so each goes on from where the one before it left off.
"""

import os
import re

import pytest

from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.results import registry
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import (
    EXAMPLE,
    FROM_GROUPS,
    cut_short,
    grouplink,
    published_ids,
    rows,
    status,
    write_fixes,
)
from tests.system.servers import PATIENCE, materialise_everything, serving, wait_for

pytestmark = pytest.mark.system

MONTHS = ["2026-01", "2026-02", "2026-03"]
MARKUP = "<img src=x onerror=alert(1)> **Depot** [a](javascript:alert(2)) </script>"
LISTINGS = EXAMPLE.read_text().replace("Home Depot, The", MARKUP)
CONFIG = 'schedule: "* * * * *"\n'
FIXES = ["together,r11,r20,,,", "alone,r1,,,,"]
SHORTER_WAITS = """
from grouplink_pipeline.definitions import sensors
from grouplink_pipeline.project import arrival

sensors.SENSOR_SECONDS, arrival.SETTLE_SECONDS, arrival.UNSURE_SECONDS = 5, 2, 30
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project.create(tmp_path_factory.mktemp("ui") / "project")
    (project.root / "config.yaml").write_text(CONFIG)
    definitions = project.state / "definitions.py"
    definitions.write_text(SHORTER_WAITS + definitions.read_text())
    return project


@pytest.fixture(scope="module")
def ui(project):
    """The server, once its schedule has dealt with three exports that arrived after its start."""
    with serving("grouplink_pipeline", "ui", cwd=project.root) as server:
        for month in MONTHS:
            (project.inbox / f"{month}.csv").write_text(LISTINGS)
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

    write_fixes(project.root / "fixes.csv", FIXES[0])
    fixed = [ids | {"r20": ids["r11"]}] * 3
    wait_for(lambda: [published_ids(project, month) for month in MONTHS] == fixed, "the fix")
    wait_for(ui.is_idle, "the reruns")
    later = [run for run in ui.runs()[len(earlier) :] if run["steps"] - {"group_changes", "report"}]
    assert [run["steps"] for run in later] == [{"link_fixes", *FROM_GROUPS}] * 3


def outdated(project):
    return {name: s["outdated"] for name, s in status(project).items() if s["outdated"]}


def linking_runs(ui, since):
    """The steps of the runs after the first `since` that did more than compare, by snapshot."""
    runs = [run for run in ui.runs()[since:] if "groups" in run["steps"]]
    assert {run["status"] for run in runs} == {"SUCCESS"}
    return {run["tags"]["dagster/partition"]: run["steps"] for run in runs}


def test_the_browser_shows_what_a_fix_outdates_and_one_click_runs_exactly_that(ui, project, page):
    ui.switch_schedule(on=False)
    wait_for(ui.is_idle, "the schedule's last runs")
    earlier, affected = len(ui.runs()), ["link_fixes", *FROM_GROUPS]
    write_fixes(project.root / "fixes.csv", *FIXES)
    ui.next_tick("outdated")
    assert ui.outdated() == outdated(project) == dict.fromkeys(MONTHS, affected)
    assert ui.stale(MONTHS[0]) == {"link_fixes"}

    page.goto(f"{ui.url}/locations/grouplink/asset-groups/results/")
    page.get_by_text("6 / 7 Passed").wait_for()
    page.get_by_text("0 / 1 Passed").nth(2).wait_for()
    assert page.get_by_text("0 / 1 Passed").count() == 3
    page.goto(f"{ui.url}/assets/groups?view=checks&checkDetail=up_to_date")
    page.get_by_text("Changed since it was linked: the fixes of groups.").wait_for()
    page.get_by_role("tab", name="Partitions").nth(1).click()
    page.get_by_text("Failed (3)").wait_for()
    page.get_by_text(MONTHS[0], exact=True).filter(visible=True).last.wait_for()

    page.goto(f"{ui.url}/locations/grouplink/jobs/update_all/playground")
    page.get_by_text("No errors").wait_for()
    page.get_by_role("button", name="Launch Run").click()
    wait_for(lambda: len(ui.statuses()) > earlier and ui.is_idle(), "the update")
    assert linking_runs(ui, earlier) == {month: set(affected) for month in MONTHS}
    assert ui.outdated() == outdated(project) == {}
    assert published_ids(project)["r1"] is None


def test_a_comment_outdates_nothing_for_anyone(ui, project):
    write_fixes(project.root / "fixes.csv", "# checked in March", *FIXES)
    assert ui.finish(ui.launch(MONTHS[-1], "value_fixes")) == "SUCCESS"
    assert ui.next_tick("outdated") == ui.schedule_says() == "Everything is up to date."
    assert ui.outdated() == outdated(project) == {}
    assert [ui.stale(month) for month in MONTHS] == [set()] * 3


def test_an_old_snapshot_follows_its_export_but_needs_a_backfill_for_new_fixes(ui, project):
    earlier = len(ui.runs())
    (project.root / "config.yaml").write_text(f"{CONFIG}keep: 1\n")
    (project.inbox / f"{MONTHS[0]}.csv").write_text(LISTINGS.replace("r19,", "r21,"))
    write_fixes(project.root / "fixes.csv", FIXES[0])
    ui.switch_schedule(on=True)
    wait_for(lambda: list(outdated(project)) == [MONTHS[1]], "the schedule")
    ui.switch_schedule(on=False)
    wait_for(ui.is_idle, "the schedule's runs")
    assert set(linking_runs(ui, earlier)) == {MONTHS[0], MONTHS[2]}
    assert "r21" in published_ids(project, MONTHS[0])
    named = f"'{MONTHS[1]}': It is older than `keep`, and only lacks newer fixes."
    assert ui.next_tick("outdated") == ui.schedule_says() == named
    assert ui.outdated() == {MONTHS[1]: ["groups"]}

    earlier = len(ui.runs())
    ui.backfill("update_snapshot", MONTHS[:2])
    wait_for(lambda: len(ui.statuses()) >= earlier + 3 and ui.is_idle(), "the backfill")
    assert linking_runs(ui, earlier) == {MONTHS[1]: set(ASSETS)}
    assert published_ids(project, MONTHS[1])["r1"] is not None
    assert not Snapshot(project, MONTHS[1]).database.exists()
    (project.root / "config.yaml").write_text(CONFIG)


def test_a_rerun_from_evidence_makes_what_it_lacks_and_names_what_it_changed(ui, project, page):
    onward = ASSETS[ASSETS.index("evidence") :]
    (project.root / "config.yaml").write_text(f"{CONFIG}k: 1\n")
    write_fixes(project.root / "fixes.csv", FIXES[0], "together,r11,r16,,,")
    assert ui.finish(ui.launch(MONTHS[1], *onward)) == "SUCCESS"
    assert MONTHS[1] not in outdated(project)
    assert rows(project.published(MONTHS[1]) / "rerun_changes.parquet", "change") == [("merged",)]
    page.goto(f"{ui.url}/assets/groups")
    changes = page.get_by_role("row").filter(has_text="what this rerun changed").first
    changes.get_by_text("merged", exact=True).wait_for()
    page.goto(f"{ui.url}/assets/settings/k")
    page.get_by_role("row").filter(has_text=re.compile(r"^value.*1$")).first.wait_for()
    (project.root / "config.yaml").write_text(CONFIG)
    write_fixes(project.root / "fixes.csv", FIXES[0])
    assert ui.finish(ui.launch(MONTHS[1], job="update_all")) == "SUCCESS"


def test_failed_assets_go_green_once_the_mistake_is_undone(ui, project, page):
    before = project.published()
    write_fixes(project.root / "fixes.csv", "togehter,r11,r20,,,")
    assert ui.finish(ui.launch(MONTHS[-1])) == "FAILURE"
    assert ui.failed() == set(ASSETS)
    page.goto(f"{ui.url}/assets/groups?view=partitions")
    page.get_by_text("Failed (1)").wait_for()
    write_fixes(project.root / "fixes.csv", FIXES[0])
    ui.next_tick("outdated")
    assert (ui.failed(), ui.checks("executionFailed"), ui.outdated()) == (set(), {}, {})
    assert (project.published(), ui.stale(MONTHS[-1])) == (before, set())
    page.reload()
    page.get_by_text("Failed (0)").wait_for()

    export = project.inbox / f"{MONTHS[-1]}.csv"
    export.write_bytes(b"\0\1\2")
    assert ui.finish(ui.launch(MONTHS[-1])) == "FAILURE"
    ui.next_tick("outdated")
    assert "failed in `records`" in status(project)[MONTHS[-1]]["reason"]
    assert "failed in `records`" in ui.complaint("records")
    export.write_text(LISTINGS)
    assert ui.finish(ui.launch(MONTHS[-1], job="update_all")) == "SUCCESS"
    assert ui.failed() == set()


def test_a_run_waits_for_an_export_that_is_being_overwritten(ui, project):
    before, listings = project.published(), LISTINGS.replace("r19,", "r22,")
    half = listings.index("r15,")
    with (project.inbox / f"{MONTHS[-1]}.csv").open("w") as export:
        export.write(listings[:half])
        export.flush()
        run = ui.launch(MONTHS[-1])
        wait_for(lambda: "has it open for writing" in ui.log(run), "the run to wait")
        assert project.published() == before
        export.write(listings[half:])
    assert ui.finish(run) == "SUCCESS"
    assert len(published_ids(project)) == 20
    assert "r22" in published_ids(project)


def test_an_export_that_changes_during_a_run_is_not_published(ui, project):
    before, export = project.published(), project.inbox / f"{MONTHS[-1]}.csv"
    versions, whole = set(before.parent.iterdir()), export.read_text()
    with registry(project).locked():
        run = ui.launch(MONTHS[-1], "groups")
        wait_for(lambda: set(before.parent.iterdir()) - versions, "a staged result")
        cut_short(export, 15)
    assert ui.finish(run) == "FAILURE"
    assert "changed during the run" in ui.log(run)
    assert project.published() == before
    export.write_text(whole)


def test_a_backfill_launched_in_the_browser_finishes(ui, project, page):
    before = {month: project.published(month) for month in MONTHS}
    ids, earlier = published_ids(project), len(ui.statuses())
    materialise_everything(page, ui, "Launch backfill")
    wait_for(lambda: len(ui.statuses()) >= earlier + 3 and ui.is_idle(), "the backfill's runs")
    page.goto(f"{ui.url}/runs?view=backfills")
    # The backfill of `update_snapshot` is listed too.
    page.get_by_text(re.compile("^(Completed|Success)$")).nth(1).wait_for()

    runs = [run for run in ui.runs()[earlier:] if "dagster/backfill" in run["tags"]]
    assert sorted(run["tags"]["dagster/partition"] for run in runs) == MONTHS
    assert {run["status"] for run in runs} == {"SUCCESS"}
    assert all(project.published(month) != before[month] for month in MONTHS)
    assert published_ids(project) == ids


def test_the_report_opens_with_a_click(ui, page):
    page.goto(f"{ui.url}/assets/report")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="/reports/").first.click()
    opened.value.wait_for_load_state()
    assert re.match(r"2026-0\d", opened.value.title())
    assert page.request.get(f"{ui.url}/reports/2030-01/report.html").status == 404
    for path in (f"/reports/{MONTHS[0]}/report.html", "/graphql?query={version}"):
        for host, code in (("localhost", 200), ("shops.example", 400)):
            assert page.request.get(ui.url + path, headers={"Host": host}).status == code


def test_an_undated_export_is_not_linked(ui, project):
    (project.inbox / "sample.csv").write_text(LISTINGS)
    assert "'sample.csv' is not linked: it has no date" in ui.next_tick("inbox")
    assert ui.snapshots() == MONTHS
    ui.next_tick("outdated")
    assert "'sample.csv' is not linked: it has no date" in ui.complaint("records")
    (project.inbox / "sample.csv").unlink()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file to another account")
def test_another_accounts_stalled_upload_is_not_finished_nor_held_for_ever(ui, project):
    upload = project.inbox / "2025-12.csv"
    with upload.open("w") as file:
        os.chown(upload, 65534, 65534)
        file.write(LISTINGS[:200])
        file.flush()
        wait_for(lambda: "does not say whether" in ui.next_tick("inbox"), "the sensor's doubt")
        assert ui.snapshots() == MONTHS
        file.write(LISTINGS[200:])
    wait_for(lambda: ui.snapshots() == ["2025-12", *MONTHS], "the snapshot, in its place")
    grouplink("remove", "2025-12", "--project", project.root, "--yes")


def test_a_broken_export_and_a_warning_belong_to_their_snapshots(ui, project):
    (project.inbox / "2026-04.csv").write_text("".join(LISTINGS.splitlines(keepends=True)[:9]))
    (project.inbox / "2026-05.csv").write_bytes(b"\0\1\2")
    wait_for(lambda: ui.snapshots() == [*MONTHS, "2026-04", "2026-05"], "two more snapshots")
    runs = [ui.launch("2026-04"), ui.launch("2026-05")]
    assert [ui.finish(run) for run in runs] == ["SUCCESS", "FAILURE"]
    assert ui.finish(ui.launch(MONTHS[-1], "groups")) == "SUCCESS"
    ui.next_tick("outdated")
    assert ui.checks("succeeded")["groups", "every_record_once"] == [*MONTHS, "2026-04"]
    assert ui.checks("executionFailed")["groups", "every_record_once"] == ["2026-05"]
    failed = ui.checks("failed")
    assert failed["groups", "no_sharp_change"] == failed["groups", "accepted"] == ["2026-04"]
    assert project.latest_name() == MONTHS[-1]

    assert ui.finish(ui.launch("2026-04", job="accept_snapshot")) == "SUCCESS"
    assert project.latest_name() == "2026-04"
    ui.next_tick("outdated")
    assert ("groups", "accepted") not in ui.checks("failed")


def test_removed_snapshots_do_not_come_back(ui, project):
    ids = published_ids(project, MONTHS[-1])
    assert ui.finish(ui.launch("2026-04", job="remove_snapshot")) == "SUCCESS"
    grouplink("remove", "2026-05", "--project", project.root, "--yes")
    assert ui.last_made("report") in MONTHS
    assert ui.failed() == set()
    assert "'2026-04.csv' is not linked: its snapshot was removed" in ui.next_tick("inbox")
    assert ui.snapshots() == MONTHS
    assert published_ids(project) == ids


def test_names_stay_text(ui, project, page):
    write_fixes(project.root / "fixes.csv", FIXES[0], f"name,r3,,,{MARKUP},")
    assert ui.finish(ui.launch(MONTHS[-1], "link_fixes", *FROM_GROUPS)) == "SUCCESS"
    dialogs = []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))
    page.goto(f"{ui.url}/assets/groups")
    page.get_by_text(MARKUP, exact=True).filter(visible=True).first.wait_for()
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
        wait_for(lambda: ui.statuses()[run] == "CANCELED", "the run to stop")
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
