"""The private parts of Dagster that we use. Run these before raising its upper bound."""

import re
import tomllib
import uuid
from pathlib import Path

import dagster as dg

from grouplink_pipeline.definitions import internals

ROOT = Path(__file__).parents[2]


def test_they_are_used_in_two_modules_and_dagster_is_bounded():
    private = re.compile(
        r"^\s*(from|import) dagster(\._|_shared|_webserver|_graphql)", re.MULTILINE
    )
    modules = (ROOT / "grouplink_pipeline").rglob("*.py")
    users = {path.name for path in modules if private.search(path.read_text("utf-8"))}
    assert users == {"internals.py", "webserver.py"}
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert ["<" in need for need in needs if need.startswith("dagster")] == [True, True]


def test_the_web_server_still_imports():
    from grouplink_pipeline.cli import webserver

    assert webserver.own.DEFAULT_POOL_RECYCLE


def test_an_instance_its_queue_its_runs_and_its_checks(tmp_path):
    (tmp_path / "dagster.yaml").write_text(
        "telemetry: {enabled: false}\nconcurrency: {runs: {max_concurrent_runs: 3}}"
    )
    with internals.instance_without_capture(tmp_path) as instance:
        assert type(instance.compute_log_manager).__name__ == "NoOpComputeLogManager"
        assert internals.run_slots(instance) == 3

        run = instance.create_run_for_job(dg.GraphDefinition("empty").to_job())
        internals.report_failed(instance, run, "killed")
        assert instance.get_run_by_id(run.run_id).is_failure

        key = dg.AssetCheckKey(dg.AssetKey("a"), "check")
        instance.report_runless_asset_event(dg.AssetMaterialization("a", partition="may"))
        [made] = instance.fetch_materializations(key.asset_key, limit=1).records
        for passed in (False, True, False):
            result = dg.AssetCheckEvaluation(key.asset_key, key.name, passed, partition="may")
            internals.report_check(instance, result, made, str(uuid.uuid4()))
            assert internals.check_results(instance, [key]) == {(key, "may"): passed}
