"""`examples/team`, as its team would run it. `make test-team` adds `dg` and a warehouse."""

import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import dagster as dg
import duckdb
import pandas as pd
import pytest

from grouplink_pipeline import build_grouplink_defs
from grouplink_pipeline.project import Project
from tests.pipeline.helpers import EXAMPLE, FROM_GROUPS, status, write_fixes

pytestmark = pytest.mark.system

ROOT = Path(__file__).parents[2]
MONTHS = ["2025-01-01", "2025-02-01"]
# Still the default executor, with a process for each step, which is spared the imports.
PRELOADED = [
    "grouplink_pipeline.definitions.component", "grouplink_pipeline.demo", "pandas",
    "pyarrow.parquet",
    "dagster._core.storage.event_log", "dagster._core.storage.runs", "dagster._core.launcher",
    "dagster._core.storage.schedules",
]  # fmt: skip
START = {"start_method": {"forkserver": {"preload_modules": PRELOADED}}}
FORKED = json.dumps({"execution": {"config": {"multiprocess": START}}})


@pytest.fixture
def team(tmp_path):
    return Path(shutil.copytree(ROOT / "examples" / "team", tmp_path / "team"))


def command(team, *arguments):
    """The folder is Dagster's home too, so that its dagster.yaml turns the telemetry off."""
    environment = {"DAGSTER_HOME": str(team), "PYTHONPATH": f"{ROOT}{os.pathsep}{team / 'src'}"}
    done = subprocess.run(
        arguments, cwd=team, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-4000:]
    return done.stdout + done.stderr


def dagster(team, *arguments):
    return command(team, sys.executable, "-m", "dagster", *arguments, "-m", "team.definitions")


def stored(team, *path):
    return pickle.loads(team.joinpath("storage", *path).read_bytes())


def test_two_months_and_two_pipelines_under_the_default_executor(team):
    everything = ["asset", "materialize", "--select", "*", "--config-json", FORKED]
    log = dagster(team, *everything, "--partition", MONTHS[0])
    assert "using multiprocess executor" in log
    everything[3] = "listings*,shops/link_fixes*,shops/value_fixes,shops/brands"
    dagster(team, *everything, "--partition", MONTHS[1])

    before, after = (stored(team, "shops", "groups", m).set_index("record_id") for m in MONTHS)
    both = before.group_id.dropna().to_frame().join(after.group_id.rename("now"), how="inner")
    assert len(both) > 1000
    assert (both.group_id == both.now).mean() >= 0.98
    assert before.group_id.dropna().drop_duplicates().isin(after.group_id).mean() >= 0.98
    assert set(stored(team, "shops", "chains", MONTHS[1]).group_id) == set(after.group_id.dropna())
    assert 0 < stored(team, "chain_share", MONTHS[1]).share.mean() < 1
    assert stored(team, "vendors", "groups").group_id.nunique() > 50

    shops = Project.open(team / "grouplink" / "shops")
    assert [s["outdated"] for s in status(shops).values()] == [[], []]
    assert "Grouplink" in (shops.published() / "report.html").read_text()

    vendors = Project.open(team / "grouplink" / "vendors")
    member = stored(team, "vendors", "groups").query("group_size > 2").record_id.iloc[0]
    write_fixes(vendors.root / "fixes.csv", f"name,{member},,,Renamed,")
    assert status(vendors)["current"]["outdated"] == ["link_fixes", *FROM_GROUPS]
    log = dagster(team, "job", "execute", "-j", "vendors_update_snapshot")
    assert "vendors__cores" not in log
    assert stored(team, "vendors", "groups").set_index("record_id").group_name[member] == "Renamed"


def test_dg_checks_lists_and_scaffolds_the_component(team):
    pytest.importorskip("dagster_dg_cli")
    dg_command, name = Path(sys.executable).with_name("dg"), "grouplink_pipeline.GrouplinkComponent"
    assert name in command(team, dg_command, "list", "components", "--json")
    command(team, dg_command, "scaffold", "defs", name, "third")
    assert "key_prefix: third" in (team / "src/team/defs/third/defs.yaml").read_text()
    assert "All definitions loaded successfully" in command(team, dg_command, "check", "defs")


def test_a_warehouse_keeps_each_month_and_replaces_only_the_one_that_is_run_again(tmp_path):
    manager = pytest.importorskip("dagster_duckdb_pandas").DuckDBPandasIOManager
    months = dg.MonthlyPartitionsDefinition(start_date=MONTHS[0])

    @dg.asset(partitions_def=months, metadata={"partition_expr": "month"})
    def listings(context: dg.AssetExecutionContext) -> pd.DataFrame:
        return pd.read_csv(EXAMPLE).assign(month=pd.Timestamp(context.partition_key))

    @dg.asset(partitions_def=months, ins={"chains": dg.AssetIn(["shops", "chains"])})
    def reader(chains: pd.DataFrame) -> None:
        assert len(chains) == 3

    warehouse = str(tmp_path / "warehouse.duckdb")
    job = dg.Definitions.merge(
        dg.Definitions([listings, reader], resources={"io_manager": manager(database=warehouse)}),
        build_grouplink_defs(source=listings, key_prefix="shops", project=tmp_path / "shops"),
    ).resolve_implicit_global_asset_job_def()
    for month in (*MONTHS, MONTHS[0]):
        assert job.execute_in_process(partition_key=month).success
    with duckdb.connect(warehouse) as db:
        counts = "SELECT count(*), count(DISTINCT grouplink_partition) FROM shops.{}"
        assert db.execute(counts.format("groups")).fetchall() == [(40, 2)]
        assert db.execute(counts.format("chains")).fetchall() == [(6, 2)]
