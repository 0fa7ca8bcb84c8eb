import shutil
import tarfile
from pathlib import Path

import pytest

from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project.folder import FORMAT_VERSION, Project, name_problem, template
from grouplink_pipeline.project.inputs import project_config
from tests.pipeline.helpers import grouplink, launch, published_ids, write_fixes

ROOT = Path(__file__).parents[2]


def test_init_lays_out_a_project_and_keeps_existing_files(tmp_path):
    (tmp_path / "fixes.csv").write_text("mine")
    grouplink("init", tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        ".grouplink", "config.yaml", "dagster.yaml", "fixes.csv", "inbox", "published",
        "truth.csv", "workspace.yaml",
    }  # fmt: skip
    assert (tmp_path / "fixes.csv").read_text() == "mine"
    assert project_config(Project.open(tmp_path)) == Config()


def test_init_puts_back_a_lost_file(project):
    (project.root / "workspace.yaml").unlink()
    grouplink("init", project.root)
    assert (project.root / "workspace.yaml").exists()


def test_the_checkout_and_projects_share_one_dagster_yaml_without_telemetry():
    assert (ROOT / "dagster.yaml").read_text() == template("dagster.yaml")
    assert "telemetry:\n  enabled: false" in template("dagster.yaml")


@pytest.mark.parametrize("command", [["init"], ["ui", "--project"], ["explain", "r1", "--project"]])
def test_a_newer_format_is_refused(project, command):
    (project.state / "format").write_text(f"{FORMAT_VERSION + 1}\n")
    assert "Upgrade Grouplink" in grouplink(*command, project.root, exit_code=1)


def test_a_folder_that_is_no_project_is_refused(tmp_path):
    assert "grouplink init" in grouplink("ui", "--project", tmp_path, exit_code=1)
    assert not list(tmp_path.iterdir())


def test_an_unknown_snapshot_is_answered_with_the_known_ones(project):
    with pytest.raises(GrouplinkError, match="newest are: march"):
        project.published("../published/march")


@pytest.mark.parametrize(
    "name", ["", " a", "..", "../up", "/root", "a\\b", "latest", "Latest", ".a", "a\nb", "é" * 101]
)
def test_names_that_cannot_be_folders_are_refused(name):
    assert name_problem(name)


@pytest.mark.parametrize("name", ["2026-03-01", "März [2026] *", "it's", "東京", "-rf"])
def test_ordinary_names_are_accepted(name):
    assert name_problem(name) is None


def test_a_copy_without_links_can_publish_again(project, tmp_path):
    copy = Project.open(shutil.copytree(project.root, tmp_path / "copy"))
    write_fixes(copy.root / "fixes.csv", "alone,r1,,,,")
    assert launch(copy, "march", ["link_fixes", "groups"]).success
    assert published_ids(copy)["r1"] is None
    assert (copy.publications / "latest").resolve() == copy.published("march")
    assert published_ids(project)["r1"] is not None


@pytest.mark.system
def test_a_project_of_format_1_opens_explains_and_hands_on_its_ids(tmp_path):
    with tarfile.open(ROOT / "tests" / "fixtures" / "project_format_1.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    project = Project.open(tmp_path)
    assert project.published_names() == ["2026-01", "2026-02"]
    ids = published_ids(project)
    assert ids["r1"] is not None
    grouplink("explain", "r9", "--project", tmp_path)
    grouplink("report", "-o", tmp_path / "report.html", "--project", tmp_path)

    for snapshot in ("2026-02", "2026-03"):
        export = project.inbox / "2026-02.csv"
        out = tmp_path / "out.csv"
        grouplink("run", export, "-o", out, "--project", tmp_path, "--snapshot", snapshot)
        assert published_ids(project, snapshot) == ids
