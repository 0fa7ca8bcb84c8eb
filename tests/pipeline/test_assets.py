from pathlib import Path

import dagster as dg
import duckdb
import pytest

from grouplink_pipeline.definitions import build_definitions
from grouplink_pipeline.project.graph import ASSETS, STAGES, ancestors
from grouplink_pipeline.project.observed import OBSERVED
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import (
    EXAMPLE_TRUTH,
    contents,
    drop_export,
    failure,
    launch,
    members,
    outdated,
    published_ids,
    rows,
    write_fixes,
)

PUBLISHED = {"groups.parquet", "suspect_values.parquet", "group_changes.parquet", "report.html"}


def metadata(result, asset):
    [materialisation] = result.asset_materializations_for_node(asset)
    return materialisation.metadata


def checks(result):
    return {check.check_name: check for check in result.get_asset_check_evaluations()}


def sql(project, query):
    with duckdb.connect(Snapshot(project, "march").database) as db:
        return db.execute(query).fetchall()


def test_a_run_publishes_the_papers_groups(first_run):
    project, result = first_run
    assert members(published_ids(project)) == members(dict(rows(EXAMPLE_TRUTH)))
    for folder in ("march", "latest"):
        assert {path.name for path in (project.publications / folder).iterdir()} >= PUBLISHED
    assert len(checks(result)) >= 4
    assert all(check.passed for check in checks(result).values())


def test_every_asset_has_a_description_and_figures(first_run):
    project, result = first_run
    definitions = build_definitions(project)
    specs = definitions.resolve_all_asset_specs()
    assert {s.key.to_user_string() for s in specs if s.description} == {*ASSETS, *OBSERVED}
    assert definitions.executor is dg.in_process_executor
    for name in ASSETS:
        assert {"seconds"} < set(metadata(result, name))
        assert not any(
            isinstance(value, dg.MarkdownMetadataValue) for value in metadata(result, name).values()
        )
    assert metadata(result, "records")["preview"].records[0].data["name"] == "Home Depot, The"
    assert metadata(result, "blocks")["largest blocks"].records[0].data["records"] == "10"
    assert metadata(result, "groups")["largest groups"].records[0].data["records"] == "10"
    assert metadata(result, "group_changes")["preview"].records[0].data["change"] == "new"


def test_every_table_has_dagsters_standard_metadata(first_run):
    _, result = first_run
    for name in set(ASSETS) - {"evaluation", "report"}:
        shown = metadata(result, name)
        assert Path(shown["dagster/uri"].value).is_file()
        assert shown["dagster/column_schema"].schema.columns
        assert shown["dagster/row_count"].value >= 0
    for name in ("records", "groups"):
        shown = metadata(result, name)
        assert shown["dagster/row_count"].value == 20
        assert "phone" in [column.name for column in shown["dagster/column_schema"].schema.columns]
    assert {check.partition for check in checks(result).values()} == {"march"}


def test_materialising_from_cores_on_leaves_earlier_tables_untouched(project):
    earlier, later = ASSETS[: ASSETS.index("cores")], ASSETS[ASSETS.index("cores") :]
    tables = [t.name for name in earlier if name in STAGES for t in STAGES[name].writes]
    tables += ["input_rows", "layout", "value_fixes", "link_fixes"]
    # A table that is made again loses its comment, even if it gets the same rows.
    sql(project, ";".join(f"COMMENT ON TABLE {table} IS 'first'" for table in [*tables, "cores"]))
    before = {table: sql(project, f"FROM {table}") for table in tables}
    ids = published_ids(project)
    (project.inbox / "march.csv").unlink()

    assert launch(project, "march", later).success
    marked = sql(project, "SELECT table_name FROM duckdb_tables() WHERE comment = 'first'")
    assert {name for (name,) in marked} == set(tables)
    assert {table: sql(project, f"FROM {table}") for table in tables} == before
    assert published_ids(project) == ids


def made(result):
    return [event.asset_key.path[0] for event in result.get_asset_materialization_events()]


def test_an_asset_first_makes_the_tables_that_it_lacks(project):
    Snapshot(project, "march").drop_tables()
    assert made(launch(project, "march", ["evidence"])) == [*ancestors("evidence"), "evidence"]


def test_and_those_that_are_outdated(project):
    write_fixes(project.root / "fixes.csv", "alone,r1,,,,")
    assert made(launch(project, "march", ["groups"])) == ["link_fixes", "groups"]
    assert published_ids(project)["r1"] is None


def test_no_preview_shows_a_column_that_is_not_used(project):
    (project.root / "config.yaml").write_text("columns: {phone: none}\n")
    shown = metadata(launch(project, "march", ["records"]), "records")["preview"].records[0].data
    assert ("name" in shown, "phone" in shown) == (True, False)


def test_a_failed_check_stops_a_single_asset_rerun_from_publishing(project):
    before = contents(project.published())
    sql(project, "INSERT INTO cores SELECT block, core + 1, rec FROM cores LIMIT 1")
    result = launch(project, "march", ["groups"])
    assert "cores_disjoint" in failure(result)
    assert not checks(result)["cores_disjoint"].passed
    assert contents(project.published()) == before
    assert "groups" in outdated(project, "march")


def test_a_sharp_change_warns_and_is_published_only_under_its_name(project):
    export = drop_export(project, "may")
    export.write_text("".join(export.read_text().splitlines(keepends=True)[:9]))
    result = launch(project, "may")
    warning = checks(result)["no_sharp_change"]
    assert result.success
    assert (warning.passed, warning.severity) == (False, dg.AssetCheckSeverity.WARN)
    assert "fell from 20 to 8" in warning.metadata["detail"].value
    assert (len(published_ids(project, "may")), project.latest_name()) == (8, "march")


def test_a_new_result_never_lies_beside_the_old_report_and_a_reader_keeps_its_version(project):
    held = project.published()
    before = contents(held)
    write_fixes(project.root / "fixes.csv", "alone,r1,,,,")
    assert launch(project, "march", ["link_fixes", "groups"]).success
    assert "not written yet" in (project.published() / "report.html").read_text()
    assert outdated(project, "march") == ["evaluation", "group_changes", "report"]
    assert contents(held) == before

    assert launch(project, "march", ["groups"]).success
    assert len(list(held.parent.iterdir())) == 2


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("fixes.csv", "action,record_id\nglue,r1\n", "glue"),
        ("config.yaml", "kk: 1\n", "kk"),
        ("inbox/march.parquet", "", "both the snapshot"),
    ],
)
def test_a_users_mistake_is_the_steps_failure(project, name, text, words):
    before = contents(project.published())
    (project.root / name).write_text(text)
    assert words in failure(launch(project, "march"))
    assert contents(project.published()) == before
    with Snapshot(project, "march").lock().acquire(blocking=False):
        pass
