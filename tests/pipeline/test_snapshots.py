"""Holding back, accepting and removing snapshots."""

import os
import re
import shutil
from pathlib import Path

import dagster as dg
import duckdb
import pytest

from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.project import Project, publishing
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import (
    EXAMPLE,
    contents,
    cut_short,
    drop_export,
    failure,
    grouplink,
    launch,
    published_ids,
    rows,
    status,
    update,
    write_fixes,
)


def latest_rows(project):
    """As another program reads it."""
    return len(rows(project.publications / "latest" / "groups.parquet"))


@pytest.mark.system
def test_a_sharp_change_reaches_no_output_and_is_not_latest_until_accepted(project, tmp_path):
    cut_short(export := drop_export(project, "may"))
    (tmp_path / "own.yaml").write_text("hold_sharp_changes: false\n")
    out, chains, report = (tmp_path / name for name in ("out.csv", "chains.csv", "report.html"))
    command = [
        "run", export, "-o", out, "--chains", chains, "--report", report,
        "--project", project.root, "--config", tmp_path / "own.yaml",
    ]  # fmt: skip
    for _ in range(2):  # the second finds that nothing has changed
        said = grouplink(*command, exit_code=3)
        assert all(way in said for way in ("replace it", "accept may", "remove may"))
    assert (out.exists(), chains.exists()) == (False, False)
    assert "fell from 20 to 8" in report.read_text()
    grouplink("report", "-o", report, "--project", project.root, "--snapshot", "may")
    assert "grouplink accept may" in report.read_text()
    assert (latest_rows(project), len(published_ids(project))) == (20, 20)
    assert len(published_ids(project, "may")) == 8
    marks = {name: (s["latest"], s["held"], s["outdated"]) for name, s in status(project).items()}
    assert marks == {"march": (True, False, []), "may": (False, True, [])}

    grouplink(*command, "--accept")
    assert latest_rows(project) == len(rows(out)) == 8
    assert "fell from 20 to 8" not in report.read_text()
    (project.publications / "may").unlink()
    update(project, "may")
    assert status(project)["may"]["held"], "a result that was deleted vouches for nothing"
    assert "is 'may'" in grouplink("accept", "may", "--project", project.root)


def test_only_the_projects_own_setting_lifts_the_hold_and_fixes_are_never_held(project):
    write_fixes(project.root / "fixes.csv", *(f"alone,r{n},,,," for n in range(1, 11)))
    update(project, "march")
    assert published_ids(project)["r1"] is None
    (project.root / "config.yaml").write_text("hold_sharp_changes: false\n")
    cut_short(drop_export(project, "may"))
    update(project, "may")
    assert latest_rows(project) == 8


def test_an_empty_input_empties_no_table_unless_accepted(tmp_path):
    export, out = Path(shutil.copy(EXAMPLE, tmp_path)), tmp_path / "out.duckdb"
    grouplink("run", export, "-o", out)
    cut_short(export, 0)
    for flags, exit_code, left in (([], 3, 20), (["--accept"], 0, 0)):
        grouplink("run", export, "-o", out, *flags, exit_code=exit_code)
        with duckdb.connect(out) as db:
            assert len(db.table("groups")) == left


@pytest.mark.parametrize("links", [True, False], ids=["project", "copy without links"])
def test_latest_keeps_its_version_while_its_own_snapshot_is_held(project, tmp_path, links):
    project = Project.open(shutil.copytree(project.root, tmp_path / "copy", symlinks=links))
    for length in (9, 8):  # the second would remove the version before the last
        cut_short(project.inbox / "march.csv", length)
        update(project, "march")
        assert (latest_rows(project), len(published_ids(project, "march"))) == (20, length)
        assert project.latest_name() == "march"
    drop_export(project, "march")
    update(project, "march")
    assert not status(project)["march"]["held"]
    assert (project.publications / "latest").readlink().name == "march"


def test_a_held_result_is_nobodys_predecessor_gives_no_ids_and_stays_held(project):
    ids = published_ids(project)
    header, *lines = EXAMPLE.read_text().splitlines(keepends=True)
    # Under other ids, a part of one chain is a new group, which would hand its id on.
    strangers = [f"x{line}" for line in lines[:4]]
    (project.inbox / "june.csv").write_text("".join([header, *strangers, *lines[10:14]]))
    drop_export(project, "july")
    for name in ("june", "july"):
        update(project, name)
    assert (project.latest_name(), published_ids(project)) == ("july", ids)
    assert rows(project.published() / "group_changes.parquet") == []
    assert list(publishing.history(Snapshot(project, "july")).values())[1] is None

    write_fixes(project.root / "fixes.csv", "alone,r11,,,,")
    update(project, "june")
    assert status(project)["june"]["held"]
    assert "is 'march'" in grouplink("remove", "july", "--project", project.root, "--yes")
    grouplink("remove", "march", "--project", project.root, "--yes")
    update(project, "june")
    assert (project.latest_name(), status(project)["june"]["held"]) == (None, True)


@pytest.mark.system
def test_a_rerun_names_what_it_changed_in_its_own_snapshot(project, tmp_path):
    assert rows(project.published() / "rerun_changes.parquet") == []
    write_fixes(project.root / "fixes.csv", "together,r11,r16,,,")
    export = project.inbox / "march.csv"
    said = grouplink("run", export, "-o", tmp_path / "out.csv", "--project", project.root)
    [(change, name)] = rows(project.published() / "rerun_changes.parquet", "change, group_name")
    assert change == "merged"
    assert re.search(
        rf"rerun changed\n  merged groups 1, moved records 3\n.*\n  merged +{name}", said
    )
    assert "What this rerun changed" in (project.published() / "report.html").read_text()


@pytest.mark.system
def test_removing_takes_the_rows_out_of_the_history_too(tmp_path):
    project = Project.create(tmp_path / "project")
    for name, word in (("march", "Keptname"), ("may", "Privatename")):
        export = tmp_path / f"{name}.csv"
        export.write_text(EXAMPLE.read_text().replace("Home Depot", word))
        grouplink("run", export, "-o", tmp_path / "out.csv", "--project", project.root)

    def holds(word):
        return any(word.encode() in data for data in contents(project.state / "dagster").values())

    assert holds("Privatename")
    grouplink("remove", "may", "--project", project.root, "--yes")
    assert (holds("Privatename"), holds("privatename"), holds("Keptname")) == (False, False, True)
    with open_instance(project) as instance:
        last = instance.get_latest_materialization_event(dg.AssetKey("report"))
        assert last.asset_materialization.partition == "march"
        assert instance.get_materialized_partitions(dg.AssetKey("groups")) == {"march"}


@pytest.mark.system
def test_a_run_that_is_stopped_after_publishing_says_so(project, tmp_path, monkeypatch):
    def stop(*_, **__):
        raise KeyboardInterrupt

    export = drop_export(project, "may")
    command = ["run", export, "-o", tmp_path / "out.csv", "--project", project.root]
    for module, is_published in (("sources.load_brands", False), ("review.write_evaluation", True)):
        with monkeypatch.context() as patch:
            patch.setattr(f"grouplink_pipeline.project.steps.{module}", stop)
            said = grouplink(*command, exit_code=130)
        assert ("latest snapshot is 'may'" in said) == is_published
        assert (project.latest_name() == "may") == is_published
        assert "untouched" not in said


def test_status_does_not_vouch_for_an_export_that_is_gone(project):
    (project.inbox / "march.csv").unlink()
    assert re.search("could not be checked.*does not exist", status(project)["march"]["reason"])
    drop_export(project, "march")
    assert status(project)["march"]["reason"] == "It is up to date."


def test_removing_keeps_the_export_and_the_other_ids_and_lasts_until_a_new_export(project):
    export = drop_export(project, "may")
    update(project, "may")
    ids, command = published_ids(project), ("remove", "march", "--project", project.root)
    grouplink(*command, exit_code=1)  # nobody said yes
    assert project.published_names() == ["march", "may"]

    grouplink(*command, "--yes")
    os.utime(project.inbox / "march.csv")
    assert {name: s["outdated"] for name, s in status(project).items()} == {
        "may": ["group_changes", "report"]
    }
    assert not list(project.snapshot_folder("march").rglob("*.parquet"))
    assert "was removed" in failure(launch(project, "march", ["records"]))
    (project.root / "config.yaml").write_text("k: 3\n")
    update(project, "may")
    assert published_ids(project) == ids

    assert "No snapshot is the latest" in grouplink("remove", "may", *command[2:], "--yes")
    assert not list(project.publications.iterdir())
    cut_short(export)
    assert list(status(project)) == ["may"]


@pytest.mark.parametrize("command", [["remove", "--yes"], ["accept"]])
@pytest.mark.parametrize("name", ["june", "latest", "..", "../inbox"])
def test_an_unknown_snapshot_is_refused(project, command, name):
    grouplink(*command, name, "--project", project.root, exit_code=1)
    assert project.published_names() == ["march"]
