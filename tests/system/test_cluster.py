"""A real `dask scheduler` and real `dask worker` processes, all on 127.0.0.1."""

import shutil
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pytest

import grouplink_core
from benchmarks import processes
from benchmarks.loopback import loopback_cluster, wait_until
from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.sharding import check_cluster
from grouplink_core.sharding import cluster as dask_workers
from grouplink_core.sql import slicing
from grouplink_pipeline.demo import make_demo
from tests.sharding.support import (
    copying_stage,
    killing_stage,
    linked,
    numbered_blocks,
    rows,
    spread,
)

pytestmark = pytest.mark.system


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with loopback_cluster(tmp_path_factory.mktemp("cluster"), workers=0) as cluster:
        yield cluster


@pytest.fixture
def cluster_of(shared_cluster):
    """The cluster, with just so many sound workers."""

    def resize(count):
        for worker, process in list(shared_cluster.workers.items()):
            if process.poll() is not None or len(shared_cluster.workers) > count:
                shared_cluster.kill(worker)
        if missing := count - len(shared_cluster.workers):
            shared_cluster.add_workers(missing)
        return shared_cluster

    return resize


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(dask_workers, "WAIT_SECONDS", 2.0)


@pytest.fixture
def listings(tmp_path):
    make_demo()[0].to_csv(tmp_path / "listings.csv", index=False)
    return tmp_path / "listings.csv"


def on(cluster):
    return {"scheduler": cluster.address, "storage": str(cluster.folder / "tables")}


def check(address):
    check_cluster(Config(run={"scheduler": address, "storage": "tables"}))


def grouplink_run(source, *flags):
    command = processes.grouplink_run(source, Path("groups.parquet"), "--storage", "tables", *flags)
    return subprocess.run(command, cwd=source.parent, capture_output=True, text=True)


def test_the_command_gives_the_local_groups_and_both_workers_work(cluster_of, listings):
    cluster = cluster_of(2)
    done = grouplink_run(listings, "--scheduler", cluster.address, "--project", "project")
    assert done.returncode == 0, done.stderr
    columns = ["record_id", "group_id", "group_name", "group_size", "role", "similarity"]
    pd.testing.assert_frame_equal(
        pd.read_parquet(listings.parent / "groups.parquet")[columns],
        grouplink_core.link(make_demo()[0])[columns],
        check_dtype=False,
    )
    tasks = cluster.client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(tasks) == 2
    assert min(tasks.values()) > 0


def test_a_worker_killed_mid_run_costs_only_a_retry(cluster_of):
    cluster = cluster_of(2)
    with ThreadPoolExecutor(1) as background:
        run = background.submit(linked, **on(cluster))
        wait_until(lambda: run.done() or cluster.busy_worker())
        cluster.kill(cluster.busy_worker() or min(cluster.workers))
        assert not run.done()
        assert rows(run.result(), schemas.GROUPS) == rows(linked(), schemas.GROUPS)


def test_a_shard_whose_worker_died_on_it_is_stored_once(cluster_of, tmp_path):
    db, marker = numbered_blocks([3, 3]), tmp_path / "died"
    spread(killing_stage(marker), db, **on(cluster_of(2)))
    assert marker.exists()
    assert sorted(rec for _, rec in rows(db, schemas.SATELLITES)) == [0, 1, 2, 3, 4, 5]


def test_losing_the_last_worker_is_an_error_and_not_a_wait(cluster_of, impatient):
    with pytest.raises(GrouplinkError, match="has no workers"):
        spread(killing_stage(), numbered_blocks([3]), **on(cluster_of(1)))


@pytest.mark.parametrize("workers", [1, 2])
def test_a_worker_paused_for_memory_is_an_error_and_not_a_wait(workers, tmp_path, impatient):
    """The first task leaves its worker over the limit, with a second task already given to it."""

    def hoard(db):
        import time

        import distributed

        worker = distributed.get_worker()
        if worker.address == victim:
            while not worker.state.ready:
                time.sleep(0.02)
            worker.memory_manager.memory_pause_fraction = 1e-9
            while worker.status != distributed.Status.paused:
                time.sleep(0.02)

    with loopback_cluster(tmp_path, workers) as cluster, pytest.MonkeyPatch.context() as patch:
        victim = min(cluster.workers)
        patch.setattr(slicing, "SHARD_RECORDS", 1)
        with pytest.raises(GrouplinkError, match=f"{victim} has paused.*--memory-limit"):
            spread(copying_stage(hoard), numbered_blocks([2, 2]), **on(cluster))


def test_a_cluster_with_no_workers_is_refused(cluster_of, impatient):
    with pytest.raises(GrouplinkError, match=r"has no workers.*dask worker tcp://127"):
        check(cluster_of(0).address)


def test_a_worker_with_another_version_is_refused_and_nothing_is_published(
    cluster_of, listings, tmp_path
):
    other = tmp_path / "other"
    shutil.copytree(Path(grouplink_core.__file__).parent, other / "grouplink_core")
    with (other / "grouplink_core" / "cores" / "settle.sql").open("a") as source:
        source.write("-- changed\n")
    (other / "grouplink-0.0.1.dist-info").mkdir()
    (other / "grouplink-0.0.1.dist-info" / "METADATA").write_text("Name: grouplink\nVersion: 0.0.1")
    cluster = cluster_of(0)
    with ThreadPoolExecutor(1) as background:
        # A task that is waiting when the worker joins has to make the check itself.
        task = dask_workers.link_shard, None, dask_workers.versions()
        late = background.submit(cluster.client.submit(*task).result)
        cluster.add_workers(1, {"PYTHONPATH": str(other)})
        with pytest.raises(GrouplinkError, match="another version of Grouplink"):
            late.result()

    done = grouplink_run(listings, "--scheduler", cluster.address, "--project", "project")
    cluster_of(0)
    assert done.returncode != 0
    message = " ".join(done.stderr.split())
    assert f"grouplink 0.0.1 (here {version('grouplink')}), grouplink code" in message
    assert "Traceback" not in message
    assert not list(tmp_path.rglob("groups.parquet"))


def test_a_worker_that_cannot_load_grouplink_is_refused(cluster_of, tmp_path):
    (tmp_path / "grouplink_core.py").touch()
    cluster = cluster_of(0)
    cluster.add_workers(1, {"PYTHONPATH": str(tmp_path)})
    with pytest.raises(GrouplinkError, match=r"worker tcp://127\S+ cannot load Grouplink"):
        check(cluster.address)
    cluster_of(0)


@pytest.mark.parametrize("listens", [False, True], ids=["refusing", "silent"])
def test_an_unreachable_scheduler_is_refused(listens, impatient):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        with pytest.raises(
            GrouplinkError, match=f"No Dask scheduler could be reached at {address}"
        ):
            check(address)


@pytest.mark.parametrize("address", ["pigeon://127.0.0.1", "127.0.0.1:port"])
def test_a_malformed_address_is_refused(address, impatient):
    with pytest.raises(GrouplinkError, match="Check the address"):
        check(address)


def test_losing_the_scheduler_is_an_error_and_not_a_wait(tmp_path):
    started = tmp_path / "started"

    def stall(db):
        import threading

        started.touch()
        threading.Event().wait()

    with loopback_cluster(tmp_path, workers=1) as cluster, ThreadPoolExecutor(1) as background:
        run = background.submit(spread, copying_stage(stall), numbered_blocks([3]), **on(cluster))
        wait_until(lambda: started.exists() or run.done())
        cluster.scheduler.kill()
        with pytest.raises(GrouplinkError, match=r"connection to the Dask scheduler .* was lost"):
            run.result()
