"""A project that the first release wrote, loaded through its own `definitions.py`."""

import runpy
import tarfile
from pathlib import Path

import dagster as dg
import pytest

from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from tests.pipeline.helpers import (
    EXAMPLE,
    contents,
    cut_short,
    grouplink,
    printed_json,
    published_ids,
    sensed,
    status,
)

ARCHIVE = Path(__file__).parents[1] / "fixtures" / "project_of_0.1.0.tar.gz"
MONTHS = ["2026-01", "2026-02", "2026-03"]


@pytest.fixture
def old(tmp_path):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(tmp_path / "old", filter="data")
    return Project.open(tmp_path / "old")


def test_it_opens_untouched_and_is_outdated_by_the_method(old, tmp_path):
    before = {month: contents(old.published(month)) for month in MONTHS}
    found = status(old)
    assert {name: s["outdated"] for name, s in found.items()} == {m: list(ASSETS) for m in MONTHS}
    assert all("linked: the method." in s["reason"] for s in found.values())
    assert "does not rerun by itself" in found["2026-01"]["reason"]
    assert [s["latest"] for s in found.values()] == [False, False, True]
    grouplink("explain", "r11", "r20", "--project", old.root, "--snapshot", "2026-01")
    grouplink("report", "-o", tmp_path / "report.html", "--project", old.root)
    assert {month: contents(old.published(month)) for month in MONTHS} == before

    cut_short(old.inbox / "2026-01.csv")
    assert status(old)["2026-01"]["reason"].endswith("the export, the method.")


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


def key_paths(value, path):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    inner = value.items() if isinstance(value, dict) else ()
    return {path}.union(*(key_paths(item, f"{path}.{key}") for key, item in inner))


def explained_keys(project):
    found = set()
    singles = [[f"r{number}"] for number in (1, 2, 10, 11, 13, 16, 19, 20)]
    pairs = ["r1 r9", "r11 r20", "r13 r16", "r1 r10", "r1 r19", "r19 r11"]
    for ids in (*singles, *map(str.split, pairs)):
        told = printed_json("explain", *ids, "--project", project.root)
        kind = {None: "one", True: "together", False: "apart"}[told.get("together")]
        found |= key_paths(told, kind)
    return found


@pytest.mark.system
def test_every_json_key_that_it_printed_is_there_before_and_after_a_rerun(old, tmp_path):
    released = set(ARCHIVE.with_name("json_keys_of_0.1.0.txt").read_text().split())
    scores = printed_json("compare", EXAMPLE, "--truth", EXAMPLE.with_suffix(".truth.csv"))
    released -= key_paths(scores, "compare")
    assert released <= explained_keys(old)

    ids = published_ids(old, "2026-03")
    grouplink("run", old.inbox / "2026-03.csv", "-o", tmp_path / "out.csv", "--project", old.root)
    assert published_ids(old, "2026-03") == ids
    assert released <= explained_keys(old)
