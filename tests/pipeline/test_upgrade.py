"""A project that each release wrote, loaded through its own `definitions.py`."""

import re
import runpy
import tarfile
from pathlib import Path

import dagster as dg
import pytest

from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.project import Project, inputs
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import (
    EXAMPLE,
    contents,
    cut_short,
    grouplink,
    published_ids,
    sensed,
    status,
)

FIXTURES = Path(__file__).parents[1] / "fixtures"
MONTHS = ["2026-01", "2026-02", "2026-03"]


@pytest.fixture(params=["0.1.0", "0.2.0"])
def old(tmp_path, request):
    """The second one's `config.yaml` spells out every setting that its release had."""
    with tarfile.open(FIXTURES / f"project_of_{request.param}.tar.gz") as archive:
        archive.extractall(tmp_path / "old", filter="data")
    return Project.open(tmp_path / "old")


def test_it_opens_untouched_and_is_outdated_by_the_method(old, tmp_path):
    before = {month: contents(old.published(month)) for month in MONTHS}
    found = status(old)
    assert {name: s["outdated"] for name, s in found.items()} == {m: list(ASSETS) for m in MONTHS}
    assert all(
        re.search(r"linked: (the setting \w+, )*the method", s["reason"]) for s in found.values()
    )
    assert "does not rerun by itself" in found["2026-01"]["reason"]
    assert [s["latest"] for s in found.values()] == [False, False, True]
    grouplink("explain", "r11", "r20", "--project", old.root, "--snapshot", "2026-01")
    grouplink("report", "-o", tmp_path / "report.html", "--project", old.root)
    assert {month: contents(old.published(month)) for month in MONTHS} == before

    cut_short(old.inbox / "2026-01.csv")
    assert "linked: the export, " in status(old)["2026-01"]["reason"]


@pytest.mark.system
def test_it_reruns_with_its_ids_fixes_and_history(old):
    ids = {month: published_ids(old, month) for month in MONTHS}
    assert (ids["2026-03"]["r10"], ids["2026-03"]["r20"]) == (None, ids["2026-03"]["r11"])
    defs = runpy.run_path(old.state / "definitions.py")["defs"]
    with open_instance(old) as instance:
        history = [run.run_id for run in instance.get_runs()]
        assert len(history) == 3
        sensed(defs.resolve_sensor_def("outdated"), instance)
        assert defs.resolve_job_def("update_all").execute_in_process(instance=instance).success
        assert [run.run_id for run in instance.get_runs()][-3:] == history
        assert len(instance.fetch_materializations(dg.AssetKey("groups"), limit=9).records) == 6
    assert [s["outdated"] for s in status(old).values()] == [[]] * 3
    assert {month: published_ids(old, month) for month in MONTHS} == ids
    assert all("Home Depot" in (old.published(m) / "report.html").read_text() for m in MONTHS)


def test_a_setting_that_has_been_deleted_is_forgotten_only_where_a_project_stored_it(
    project, monkeypatch
):
    monkeypatch.setattr(inputs, "_deleted_settings", lambda: {"evidence.gone"})
    (project.root / "config.yaml").write_text("evidence: {gone: 20}\n")
    Snapshot(project, "march").write("options", {"overrides": {"evidence.gone": 20}})
    assert status(project)["march"]["reason"] == "It is up to date."
    command = ["run", EXAMPLE, "-o", project.root / "out.csv", "--config"]
    assert "is not a setting" in grouplink(*command, project.root / "config.yaml", exit_code=1)
