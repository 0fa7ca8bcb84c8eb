"""Killed runs and full disks. Each faulty run is also the next run after the fault before it."""

import itertools
import signal

import pytest

from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from tests.pipeline.helpers import (
    EXAMPLE,
    contents,
    group_ids,
    grouplink,
    outdated,
    published_ids,
    rows,
    write_fixes,
)
from tests.system.faults import fill_disk, kill, run_with

pytestmark = pytest.mark.system

FIRST_WORK = 3  # a step's first two changes note that it has begun


@pytest.fixture(autouse=True)
def no_time_to_close(monkeypatch):
    monkeypatch.setattr("grouplink_pipeline.project.runs.CLOSING_SECONDS", 0)


class Rerun:
    """A published snapshot whose export, fixes and brands have changed, so every asset must run."""

    def __init__(self, folder):
        export, self.out = folder / "march.csv", folder / "out" / "groups.csv"
        self.out.parent.mkdir()
        self.command = ["run", export, "-o", self.out, "--project", folder / "project"]
        export.write_text(EXAMPLE.read_text())
        grouplink(*self.command)
        self.project = Project.open(folder / "project")
        self.old_out, self.old_files = self.out.read_bytes(), contents(self.project.published())
        self.new_ids = published_ids(self.project) | {"r1": None}
        del self.new_ids["r20"]
        export.write_text("".join(EXAMPLE.read_text().splitlines(keepends=True)[:-1]))
        write_fixes(self.project.root / "fixes.csv", "alone,r1,,,,")
        (self.project.root / "brands.csv").write_text("name\nZanwick Tools\n")
        with (self.project.root / "config.yaml").open("a") as config:
            config.write("\nbrands: [brands.csv]\n")

    def meet(self, fault, step, change):
        """Whether the run got as far as the fault."""
        code, said = run_with(fault, self.command, step, change)
        if code == 0:
            return False
        if fault is kill:
            assert code == -signal.SIGKILL, said
        else:
            assert code == 1
            assert said.count("Error: ") == 1, said
            assert "Traceback" not in said
            assert "disk" in said.partition("Error: ")[2]
        assert self.out.read_bytes() == self.old_out
        latest = self.project.publications / "latest"
        if contents(latest) != self.old_files:
            assert group_ids(latest / "groups.parquet") == self.new_ids
            assert rows(latest / "suspect_values.parquet") is not None
            assert len(rows(latest / "group_changes.parquet")) == 3
            assert (latest / "report.html").read_text().rstrip().endswith(("</p>", "</html>"))
        return True

    def assert_mended(self):
        assert group_ids(self.out) == published_ids(self.project) == self.new_ids
        assert outdated(self.project, "march") == []
        assert list(self.out.parent.iterdir()) == [self.out]
        assert not list(self.project.published().glob(".*"))
        assert len(list(self.project.published().parent.iterdir())) == 2
        with open_instance(self.project) as instance:
            assert all(run.is_finished for run in instance.get_runs())


@pytest.mark.parametrize("fault", [kill, fill_disk])
def test_a_fault_in_each_step_loses_nothing(tmp_path, fault):
    rerun = Rerun(tmp_path)
    for step in dict.fromkeys(("brands", "records", "link_fixes", *ASSETS)):  # Dagster's order
        assert rerun.meet(fault, step, FIRST_WORK)
        assert step in outdated(rerun.project, "march")
    assert rerun.meet(fault, "output", 1 if fault is kill else 0)  # a kill leaves its draft
    grouplink(*rerun.command)
    rerun.assert_mended()


@pytest.mark.parametrize("fault", [kill, fill_disk])
def test_a_fault_at_any_point_of_publishing_loses_nothing(tmp_path, fault):
    rerun = Rerun(tmp_path)
    met = list(itertools.takewhile(lambda n: rerun.meet(fault, "groups", n), itertools.count(1)))
    assert len(met) > 10
    rerun.assert_mended()
