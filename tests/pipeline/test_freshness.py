import os
import shutil

import duckdb
import pytest

from grouplink_core.schemas import BRAND_TABLES
from grouplink_pipeline.project.graph import ASSETS, STAGES, UPSTREAM, ancestors
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.status import Survey
from tests.pipeline.helpers import EXAMPLE, EXAMPLE_TRUTH, FROM_GROUPS, outdated, write_fixes


def onward(first):
    return [name for name in ASSETS if name == first or first in ancestors(name)]


def test_every_table_that_a_stage_reads_is_written_upstream():
    writers = {"records": "records", "layout": "records"}
    writers |= {name: name for name in ("value_fixes", "link_fixes")}
    writers |= {table.name: "brands" for table in BRAND_TABLES}
    writers |= {table.name: name for name, stage in STAGES.items() for table in stage.writes}
    for name, stage in STAGES.items():
        assert {writers[table.name] for table in stage.reads} <= set(ancestors(name))
    assert all(ASSETS.index(up) < ASSETS.index(name) for name in ASSETS for up in UPSTREAM[name])


def test_touching_or_moving_files_outdates_nothing(project):
    os.utime(project.inbox / "march.csv")
    (project.root / "config.yaml").write_text("k: 2\nkeep: 9\nrun: {workers: 2}\n")
    assert outdated(project, "march") == []


def test_a_changed_export_outdates_even_with_its_size_and_time_kept(project):
    export = project.inbox / "march.csv"
    assert outdated(project, "march") == []
    before = export.stat()
    export.write_bytes(export.read_bytes().replace(b"NJ", b"NV"))
    os.utime(export, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert outdated(project, "march") == onward("records")


def test_a_removed_export_outdates_nothing(project):
    (project.inbox / "march.csv").unlink()
    assert outdated(project, "march") == []


@pytest.mark.parametrize(
    ("fix", "first"), [("together,r1,r20,,,", "link_fixes"), ("drop,r1,,,,", "value_fixes")]
)
def test_each_kind_of_fix_outdates_its_own_branch_until_it_is_removed(project, fix, first):
    write_fixes(project.root / "fixes.csv", fix)
    assert outdated(project, "march") == onward(first)
    write_fixes(project.root / "fixes.csv")
    assert outdated(project, "march") == []


def test_a_setting_outdates_from_the_first_stage_that_uses_it(project):
    (project.root / "config.yaml").write_text("clustering: {common_weight: 0.31}\n")
    assert "clusters" in outdated(project, "march")
    assert "cores" not in outdated(project, "march")
    (project.root / "config.yaml").write_text("columns: {location: none}\n")
    assert outdated(project, "march") == onward("records")


def test_truth_outdates_only_the_scores(project):
    shutil.copy(EXAMPLE_TRUTH, project.root / "truth.csv")
    assert outdated(project, "march") == ["evaluation", "report"]


def test_another_method_version_outdates_everything(project, monkeypatch):
    monkeypatch.setattr("grouplink_pipeline.project.observed.METHOD_VERSION", -1)
    assert outdated(project, "march") == list(ASSETS)


def test_a_deleted_result_is_published_again(project):
    (project.publications / "march").unlink()
    assert outdated(project, "march") == FROM_GROUPS


def test_lost_tables_matter_only_once_an_asset_needs_them(project):
    Snapshot(project, "march").drop_tables()
    assert outdated(project, "march") == []
    write_fixes(project.root / "fixes.csv", "alone,r1,,,,")
    assert outdated(project, "march") == list(ASSETS)


def test_the_sensor_leaves_a_database_alone_and_follows_whoever_asked_it_last(project):
    def listings(query):
        with duckdb.connect(project.inbox / "may.duckdb") as db:
            db.execute(query, [str(EXAMPLE)])

    listings("CREATE TABLE shops AS FROM read_csv($1)")
    (project.root / "config.yaml").write_text("input: {table: shops}\n")
    first = Survey(project).status("may").state
    listings("INSERT INTO shops FROM read_csv($1)")
    assert Survey(project, at_a_glance=True).status("may").state == first
    second = Survey(project).status("may").state
    assert Survey(project, at_a_glance=True).status("may").state == second != first
