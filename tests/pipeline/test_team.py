"""Grouplink's assets inside a team's own definitions. `tests/system` runs the example."""

import dagster as dg
import pandas as pd
import pytest

from grouplink_core import GrouplinkError
from grouplink_pipeline import GrouplinkComponent, build_grouplink_defs
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from tests.pipeline.helpers import (
    EXAMPLE,
    FROM_GROUPS,
    failure,
    grouplink,
    scheduled,
    sensed,
    status,
    write_fixes,
)

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
CELLS = dg.MultiPartitionsDefinition(
    {
        "land": dg.StaticPartitionsDefinition(["us"]),
        "month": dg.MonthlyPartitionsDefinition(start_date="2025-01-01"),
    }
)


def team(folder, value, partitions=None, **arguments):
    @dg.asset(partitions_def=partitions)
    def listings():
        return value

    linked = build_grouplink_defs(source=listings, key_prefix="shops", project=folder, **arguments)
    return dg.Definitions.merge(dg.Definitions(assets=[listings]), linked)


def run(defs, instance, *keys, partition=None):
    return defs.resolve_implicit_global_asset_job_def().execute_in_process(
        run_config=QUIET,
        instance=instance,
        partition_key=partition,
        asset_selection=[dg.AssetKey(key.split("/")) for key in keys] or None,
        raise_on_error=False,
    )


def test_two_pipelines_share_no_name_select_nothing_else_and_write_nothing_on_loading(tmp_path):
    first = team(tmp_path / "shops", None)
    second = build_grouplink_defs(source="listings", key_prefix="eu/banks", project=tmp_path / "b")
    assert second.executor is None
    names = [x.name for x in (*second.jobs, *second.sensors, *second.schedules)]
    assert all(name.startswith("eu_banks_") for name in (*names, *second.resources))
    both = dg.Definitions.merge(first, second)
    dg.Definitions.validate_loadable(both)
    selected = both.resolve_job_def("eu_banks_link_snapshot").asset_layer.executable_asset_keys
    assert selected == {dg.AssetKey(["eu", "banks", name]) for name in (*ASSETS, "chains")}
    assert not list(tmp_path.iterdir())


@pytest.mark.system
def test_a_fix_or_a_new_materialisation_of_the_source_outdates_as_in_a_project(tmp_path):
    frame = pd.read_csv(EXAMPLE).rename(columns={"name": "Sign"})
    defs = team(tmp_path, frame, CELLS, config={"columns": {"Sign": "name"}})
    cell, snapshot = "us|2025-02-01", "us%7C2025-02-01"
    with dg.instance_for_test() as instance:
        result = run(defs, instance, partition=cell)
        assert result.success
        groups = result.output_for_node("shops__groups")
        assert (len(groups), groups.group_id.nunique()) == (20, 3)
        assert set(groups.grouplink_partition_month) == {pd.Timestamp("2025-02-01")}
        assert set(result.output_for_node("shops__chains").group_id) == set(
            groups.group_id.dropna()
        )
        project = Project.open(tmp_path)
        assert status(project)[snapshot]["outdated"] == []

        def asked():
            sensed(defs.resolve_sensor_def("shops_outdated"), instance)
            [request] = scheduled(defs.resolve_schedule_def("shops_refresh"), instance)
            assert request.partition_key == cell
            return [key.path[1] for key in request.asset_selection]

        write_fixes(tmp_path / "fixes.csv", "alone,r1,,,,")
        assert asked() == ["link_fixes", *FROM_GROUPS, "chains"]
        assert run(defs, instance, "listings", partition=cell).success
        assert asked() == [*(name for name in ASSETS if name != "brands"), "chains"]
        assert "the export" in status(project)[snapshot]["reason"]

        # The same rows again leave the tables that were made from them up to date.
        assert run(defs, instance, "shops/records", partition=cell).success
        assert status(project)[snapshot]["outdated"] == ["link_fixes", *FROM_GROUPS]


@pytest.mark.system
def test_a_held_result_reaches_no_io_manager_until_it_is_accepted(tmp_path):
    months = dg.StaticPartitionsDefinition(["2026-01", "2026-02"])
    whole, instance = pd.read_csv(EXAMPLE), dg.DagsterInstance.ephemeral()
    assert run(team(tmp_path, whole, months), instance, partition="2026-01").success
    defs = team(tmp_path, whole[:8], months)
    assert "accept 2026-02" in failure(run(defs, instance, partition="2026-02"))
    assert instance.get_materialized_partitions(dg.AssetKey(["shops", "groups"])) == {"2026-01"}
    grouplink("accept", "2026-02", "--project", tmp_path)
    assert status(Project.open(tmp_path))["2026-02"]["outdated"] == FROM_GROUPS
    result = run(defs, instance, "shops/groups", partition="2026-02")
    assert len(result.output_for_node("shops__groups")) == 8


def test_the_value_may_be_a_path(tmp_path):
    result = run(
        team(tmp_path, EXAMPLE), dg.DagsterInstance.ephemeral(), "listings", "shops/records"
    )
    [made] = result.asset_materializations_for_node("shops__records")
    assert made.metadata["dagster/row_count"].value == 20
    assert "records" not in status(Project.open(tmp_path))["current"]["outdated"]


@pytest.mark.parametrize(("value", "words"), [([1], "type list"), ({}, "partitions_def")])
def test_any_other_value_is_refused(tmp_path, value, words):
    result = run(team(tmp_path, value), dg.DagsterInstance.ephemeral(), "listings", "shops/records")
    assert words in failure(result)


def test_two_pipelines_cannot_share_a_folder(tmp_path):
    Project.create(tmp_path).claim("banks", {})
    result = run(team(tmp_path, None), dg.DagsterInstance.ephemeral(), "shops/link_fixes")
    assert "a folder of its own" in failure(result)


def test_a_mistake_in_the_arguments_is_refused_on_loading(tmp_path):
    with pytest.raises(GrouplinkError, match="`kk` is not a setting"):
        team(tmp_path, None, config={"kk": 1})
    with pytest.raises(GrouplinkError, match="key_prefix"):
        build_grouplink_defs(source="listings", key_prefix="", project=tmp_path)


@pytest.mark.parametrize(
    ("given", "first"),
    [
        ("{type: monthly, start_date: '2025-01-01'}", "2025-01-01"),
        ("{type: static, partition_keys: [a]}", "a"),
        ("{type: time_window, start_date: '2025', fmt: '%Y', cron_schedule: 0 0 1 1 *}", "2025"),
    ],
)
def test_the_component_takes_partitions_in_yaml(given, first):
    text = f"source: a\nkey_prefix: b\nproject: c\nconfig: {{k: 1}}\npartitions_def: {given}"
    component = GrouplinkComponent.resolve_from_yaml(text)
    assert component.partitions_def.get_partition_keys()[0] == first
    assert component.config == {"k": 1}
