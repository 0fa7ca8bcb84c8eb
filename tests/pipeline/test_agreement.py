"""`status`, the schedule and the UI say the same after each change that the docs list."""

import dagster as dg
import pytest
from dagster._core.definitions.data_version import CachingStaleStatusResolver
from dagster._core.loader import LoadingContextForTest

from grouplink_pipeline.definitions import build_definitions
from grouplink_pipeline.definitions.checks import UP_TO_DATE, check_keys
from grouplink_pipeline.definitions.internals import check_results
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.definitions.schedules import refresh_schedule
from grouplink_pipeline.definitions.sensors import outdated_sensor
from grouplink_pipeline.project import Project, observed
from grouplink_pipeline.project.graph import ASSETS, ancestors
from tests.pipeline.helpers import (
    EXAMPLE,
    EXAMPLE_TRUTH,
    FIXES_HEADER,
    cut_short,
    drop_export,
    grouplink,
    launch,
    scheduled,
    sensed,
    status,
    update,
)

pytestmark = pytest.mark.system

FIX = "alone,r1,,,,\n"


class Watched:
    """A project with the snapshot `may`, and the instance that saw it run."""

    def __init__(self, folder, instance):
        self.project, self.instance, self.cursor = Project.create(folder), instance, None
        drop_export(self.project, "may")
        (folder / "fixes.csv").write_text(FIXES_HEADER + FIX)
        (folder / "brands.csv").write_text("name\nZanwick Tools\n")
        assert launch(self.project, "may", instance=instance).success

    def views(self):
        """The outdated assets according to the three, and those that Dagster calls stale."""
        pipeline, instance = Pipeline(self.project.root), self.instance
        self.cursor = sensed(outdated_sensor(pipeline), instance, self.cursor).cursor
        shown = check_results(instance, check_keys(pipeline))
        warned = [
            n for n in ASSETS if not shown[dg.AssetCheckKey(dg.AssetKey(n), UP_TO_DATE), "may"]
        ]
        asked = [
            key.path[0]
            for request in scheduled(refresh_schedule(pipeline), instance)
            if isinstance(request, dg.RunRequest)
            for key in request.asset_selection
        ]
        graph = build_definitions(self.project).resolve_asset_graph()
        resolver = CachingStaleStatusResolver(instance, graph, LoadingContextForTest(instance))
        stale = [n for n in ASSETS if resolver.get_status(dg.AssetKey(n), "may").value != "FRESH"]
        return [status(self.project)["may"]["outdated"], asked, warned], stale


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with dg.instance_for_test() as instance:
        yield Watched(tmp_path_factory.mktemp("watched"), instance)


@pytest.fixture
def watched(shared):
    """Each test's change to the user's files is undone, which must make all well again too."""
    files = [shared.project.root / name for name in ("fixes.csv", "truth.csv", "config.yaml")]
    before = {path: path.read_bytes() for path in (*files, shared.project.inbox / "may.csv")}
    yield shared
    for path, content in before.items():
        path.write_bytes(content)


def onward(first):
    return [name for name in ASSETS if name == first or first in ancestors(name)]


@pytest.mark.parametrize(
    ("file", "text", "first", "words"),
    [
        ("inbox/may.csv", EXAMPLE.read_text().replace("NJ", "NV"), "records", "the export"),
        ("config.yaml", "columns: {location: none}", "records", "setting columns"),
        ("fixes.csv", f"{FIXES_HEADER}{FIX}drop,r2,,,,", "value_fixes", "fixes of values"),
        ("fixes.csv", FIXES_HEADER, "link_fixes", "fixes of groups"),
        ("config.yaml", "brands: [brands.csv]", "brands", "the known brands"),
        ("config.yaml", "method: paper", "evidence", "setting method"),
        ("truth.csv", EXAMPLE_TRUTH.read_text(), "evaluation", "the truth"),
        ("fixes.csv", f"{FIXES_HEADER}# checked\n{FIX[:-1]}sold\n", None, "up to date"),
        ("config.yaml", "keep: 9\nschedule: 0 6 * * *\nrun: {workers: 2}", None, "up to date"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_changed_file(watched, file, text, first, words):
    (watched.project.root / file).write_text(text)
    views, stale = watched.views()
    assert views == [onward(first)] * 3
    assert stale[:1] == views[0][:1]
    assert set(stale) <= set(views[0])
    assert words in status(watched.project)["may"]["reason"]


@pytest.mark.parametrize("library", ["duckdb", "phonenumbers", "tldextract", "cleanco"])
def test_an_upgraded_library(watched, monkeypatch, library):
    monkeypatch.setattr(
        observed, "_installed", lambda n: observed.version(n) + "1" * (n == library)
    )
    assert watched.views() == ([onward("cleaned_values")] * 3, ["cleaned_values"])


def test_an_upgraded_method(watched, monkeypatch):
    monkeypatch.setattr(observed, "METHOD_VERSION", -1)
    assert watched.views() == ([list(ASSETS)] * 3, list(ASSETS))


def test_a_mistake(watched):
    (watched.project.root / "fixes.csv").write_text("action\nglue\n")
    assert watched.views()[0] == [list(ASSETS)] * 3
    assert "glue" in status(watched.project)["may"]["reason"]


def test_an_earlier_snapshot_and_the_job_that_runs_exactly_what_it_outdates(watched):
    project, instance = watched.project, watched.instance
    cut_short(drop_export(project, "april"))
    update(project, "april")
    assert watched.views()[0] == [onward("group_changes")] * 3
    assert "previous snapshot" in status(project)["may"]["reason"]

    job = build_definitions(project).resolve_job_def("update_snapshot")
    assert job.execute_in_process(instance=instance, partition_key="may").success
    assert instance.get_runs(limit=1)[0].asset_selection == set(
        map(dg.AssetKey, onward("group_changes"))
    )
    assert watched.views() == ([[]] * 3, [])
    steady = dg.AssetCheckKey(dg.AssetKey("groups"), "no_sharp_change")
    assert check_results(instance, [steady]) == {(steady, "may"): False}


def test_fixes_that_only_moved_are_named_by_their_new_rows(project, tmp_path):
    (project.root / "fixes.csv").write_text(f"{FIXES_HEADER}alone,r99,,,,\n")
    update(project, "march")
    (project.root / "fixes.csv").write_text(f"{FIXES_HEADER}# one\n# two\nalone,r99,,,,\n")
    export = project.inbox / "march.csv"
    said = grouplink("run", export, "-o", tmp_path / "out.csv", "--project", project.root)
    assert "Nothing has changed" in said
    assert "row 4" in said.partition("match nothing")[2]
