"""Holding back, accepting and removing snapshots."""

import os
import shutil

import pytest

from grouplink_pipeline.project import Project
from tests.pipeline.helpers import (
    cut_short,
    drop_export,
    failure,
    grouplink,
    launch,
    published_ids,
    rows,
    status,
    update,
)


@pytest.fixture
def guarded(project):
    (project.root / "config.yaml").write_text("hold_sharp_changes: true\n")
    return project


def latest_rows(project):
    """As another program reads it."""
    return len(rows(project.publications / "latest" / "groups.parquet"))


def test_only_init_turns_the_hold_on_and_only_in_a_new_project(tmp_path):
    made_by_run = Project.create(tmp_path)
    (tmp_path / "config.yaml").unlink()
    grouplink("init", tmp_path)
    assert "\nhold_sharp_changes" not in made_by_run.own_file("config.yaml").read_text()


@pytest.mark.system
def test_a_sharp_change_is_published_but_not_latest_until_accepted(guarded, tmp_path):
    cut_short(export := drop_export(guarded, "may"))
    (tmp_path / "own.yaml").write_text("k: 2\n")
    said = grouplink(
        "run", export, "-o", tmp_path / "out.csv", "--project", guarded.root,
        "--config", tmp_path / "own.yaml",
    )  # fmt: skip
    assert "grouplink accept may" in said
    assert (latest_rows(guarded), len(published_ids(guarded))) == (20, 20)
    assert len(published_ids(guarded, "may")) == 8
    marks = {name: (s["latest"], s["held"], s["outdated"]) for name, s in status(guarded).items()}
    assert marks == {"march": (True, False, []), "may": (False, True, [])}

    assert "is 'may'" in grouplink("accept", "may", "--project", guarded.root)
    assert latest_rows(guarded) == 8
    (guarded.publications / "may").unlink()
    update(guarded, "may")
    assert status(guarded)["may"]["held"], "a result that was deleted vouches for nothing"


@pytest.mark.parametrize("links", [True, False], ids=["project", "copy without links"])
def test_latest_keeps_its_version_while_its_own_snapshot_is_held(guarded, tmp_path, links):
    project = Project.open(shutil.copytree(guarded.root, tmp_path / "copy", symlinks=links))
    for length in (9, 8):  # the second would remove the version before the last
        cut_short(project.inbox / "march.csv", length)
        update(project, "march")
        assert (latest_rows(project), len(published_ids(project, "march"))) == (20, length)
        assert project.latest_name() == "march"
    drop_export(project, "march")
    update(project, "march")
    assert not status(project)["march"]["held"]
    assert (project.publications / "latest").readlink().name == "march"


def test_a_sound_export_passes_a_held_one_and_removing_it_goes_back_past_that(guarded):
    cut_short(drop_export(guarded, "may"))
    drop_export(guarded, "october")
    update(guarded, "may")
    update(guarded, "october")
    assert guarded.latest_name() == "october"
    assert "is 'march'" in grouplink("remove", "october", "--project", guarded.root, "--yes")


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

    assert "No snapshot is published" in grouplink("remove", "may", *command[2:], "--yes")
    assert not list(project.publications.iterdir())
    cut_short(export)
    assert list(status(project)) == ["may"]


@pytest.mark.parametrize("command", [["remove", "--yes"], ["accept"]])
@pytest.mark.parametrize("name", ["june", "latest", "..", "../inbox"])
def test_an_unknown_snapshot_is_refused(project, command, name):
    grouplink(*command, name, "--project", project.root, exit_code=1)
    assert project.published_names() == ["march"]
