"""Whole runs with `--storage`: the same rows, on real workers, whatever is killed."""

import subprocess

import pandas as pd
import pytest

from benchmarks import processes
from benchmarks.loopback import loopback_cluster, wait_until
from grouplink_core.config import Config
from grouplink_core.engine import LINKING_STAGES, run_stages
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.reading import read_frame
from grouplink_core.sharding import run_stage, store
from grouplink_core.sql.database import connect
from grouplink_pipeline.demo import make_demo, make_register
from tests.pipeline.helpers import FROM_GROUPS, grouplink, steps, write_fixes
from tests.sharding.support import rows, store_with_threads
from tests.system.test_buckets import s3_mock

pytestmark = pytest.mark.system

BRANDS = pd.DataFrame({"name": make_demo()[0]["name"].value_counts().index[:20]})
LINES = [f"Dept. of Physics, University of Ash{n % 4}ford; user@ash{n % 5}.edu" for n in range(40)]
CASES = {
    "websites and known brands": (lambda: make_demo()[0], {}, [BRANDS]),
    "a register": (lambda: make_register()[0], {"evidence": {"local_words": 2}}, []),
    "the paper's rules": (lambda: make_demo()[0], {"method": "paper"}, []),
    "affiliations": (lambda: pd.DataFrame({"affiliation": LINES}), {}, []),
    "companies": (lambda: make_demo()[0][["id", "name"]], {"preset": "companies"}, []),
}


@pytest.mark.parametrize(
    ("case", "most_scans"), [*((case, 3) for case in CASES), ("a register", 0)]
)
def test_every_table_is_the_same_in_shards(case, most_scans, tmp_path, monkeypatch):
    monkeypatch.setattr(store, "MOST_SCANS", most_scans)
    frame, settings, brands = CASES[case]
    db, config = connect(), Config(**settings)
    load_brands(db, brands)
    read_frame(db, frame(), config)
    run_stages(db, config)
    stages = (*LINKING_STAGES, GROUPS_STAGE)
    expected = {table: rows(db, table) for stage in stages for table in stage.writes}
    with store_with_threads(db, tmp_path, slots=3) as shared:
        for stage in stages:
            run_stage(stage, db, config, shared)
            for table in stage.writes:
                assert rows(db, table) == expected[table], table.name
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def listings(tmp_path_factory):
    """A Parquet file, and what a local run makes of it."""
    folder = tmp_path_factory.mktemp("listings")
    make_demo()[0].to_parquet(source := folder / "listings.parquet")
    grouplink("run", source, "-o", folder / "local.parquet", "--details")
    return source, pd.read_parquet(folder / "local.parquet")


@pytest.fixture
def cluster(tmp_path_factory):
    with loopback_cluster(tmp_path_factory.mktemp("cluster"), workers=2) as started:
        yield started


def test_a_killed_run_is_cleared_and_a_killed_worker_loses_nothing(cluster, listings, tmp_path):
    source, expected = listings
    storage, out = tmp_path / "storage", tmp_path / "groups"
    flags = "--scheduler", cluster.address, "--storage", str(storage), "--details"
    command = processes.grouplink_run(source, out, *flags)
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as first:
        wait_until(lambda: any(storage.glob("*/cleaned_records-*")) or first.poll())
        first.kill()
    assert any(storage.iterdir())
    out.mkdir()
    (out / "part-00007.parquet").write_text("from an earlier run")

    def kill_in_evidence(step):
        if step == "sites":
            wait_until(cluster.busy_worker)
            cluster.kill(cluster.busy_worker() or min(cluster.workers))

    processes.measure(command, after_step=kill_in_evidence)
    assert len(cluster.workers) == 1
    assert sorted(p.name for p in out.iterdir()) == ["part-00000.parquet", "part-00001.parquet"]
    pd.testing.assert_frame_equal(pd.read_parquet(out), expected)
    assert not any(storage.iterdir())


def test_a_project_reruns_single_assets_after_the_storage_is_empty(listings, tmp_path):
    source, expected = listings
    out, fixes = tmp_path / "groups.parquet", tmp_path / "fixes.csv"
    flags = "--project", tmp_path / "project", "--storage", tmp_path / "storage", "--fixes", fixes
    write_fixes(fixes)
    grouplink("run", source, "-o", out, *flags)
    assert pd.read_parquet(out).group_id.equals(expected.group_id)
    assert not any((tmp_path / "storage").iterdir())
    place = expected.group_size.idxmax()
    write_fixes(fixes, f"alone,{expected.record_id[place]},,,,")
    assert steps(grouplink("run", source, "-o", out, *flags)) == {"link_fixes", *FROM_GROUPS}
    assert pd.read_parquet(out).role[place] == "alone"
    (config := tmp_path / "config.yaml").write_text("clustering: {}\nk: 1")
    redone = steps(grouplink("run", source, "-o", out, *flags, "--config", config))
    assert "evidence" in redone
    assert "cleaned_values" not in redone


def test_a_bucket_holds_the_tables_and_the_parts(listings, tmp_path, monkeypatch):
    source, expected = listings
    with s3_mock(monkeypatch) as s3, loopback_cluster(tmp_path, workers=1) as cluster:
        s3.create_bucket(Bucket="work")
        flags = "--scheduler", cluster.address, "--storage", "s3://work/tables", "--details"
        grouplink("run", source, "-o", "s3://work/groups/", *flags)
        files = [e["Key"] for e in s3.list_objects_v2(Bucket="work")["Contents"] if e["Size"]]
        assert files == ["groups/part-00000.parquet"]
        s3.download_file("work", files[0], str(tmp_path / "part.parquet"))
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "part.parquet"), expected)
