import subprocess
import sys

import pytest

from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import EXAMPLE, group_ids, published_ids, steps

pytestmark = pytest.mark.system


def start(export, out, project):
    command = ["-m", "grouplink_pipeline", "run", export, "-o", out, "--project", project]
    return subprocess.Popen([sys.executable, *command], stderr=subprocess.PIPE, text=True)


def finish(process):
    with process:
        said = process.stderr.read()
    assert process.returncode == 0, said
    return said


def test_three_snapshots_at_once_in_a_new_project_agree_on_ids(tmp_path):
    names = ["2026-01", "2026-02", "2026-03"]
    header, *lines = EXAMPLE.read_text().splitlines(keepends=True)
    # Each lacks other records of the largest chain, so that content alone gives it other ids.
    for number, name in enumerate(names):
        kept = [line for at, line in enumerate(lines) if at >= 9 or at % 3 != number]
        (tmp_path / f"{name}.csv").write_text("".join([header, *kept]))
    runs = [start(tmp_path / f"{n}.csv", tmp_path / f"{n}.parquet", tmp_path / "p") for n in names]
    for run in runs:
        finish(run)

    project = Project.open(tmp_path / "p")
    results = [published_ids(project, name) for name in names]
    assert results == [group_ids(tmp_path / f"{name}.parquet") for name in names]
    assert all(len(set(ids.values()) - {None}) == 3 for ids in results)
    assert len({group for ids in results for group in ids.values()} - {None}) == 3
    assert (project.publications / "latest").resolve() == project.published("2026-03")
    with open_instance(project) as instance:
        assert [run.is_success for run in instance.get_runs()] == [True] * 3


def test_two_runs_of_one_snapshot_take_turns(tmp_path):
    project = Project.create(tmp_path / "p")
    with Snapshot(project, EXAMPLE.stem).lock():  # so that both are sure to be under way
        runs = [start(EXAMPLE, tmp_path / f"{n}.csv", project.root) for n in (1, 2)]
        assert all("Waiting for another run" in run.stderr.readline() for run in runs)
    assert sorted((steps(finish(run)) for run in runs), key=len) == [set(), set(ASSETS)]
    assert group_ids(tmp_path / "1.csv") == group_ids(tmp_path / "2.csv") == published_ids(project)
