"""Run `grouplink run` locally and on two Dask workers on this machine, and compare the two.

python -m benchmarks.cluster 5000000
python -m benchmarks.cluster listings.parquet --kill
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import click
import distributed

from benchmarks.listings import given_listings
from benchmarks.loopback import LoopbackCluster, loopback_cluster, wait_until
from benchmarks.markdown import print_table
from benchmarks.processes import Measured, grouplink_run, measure
from grouplink_core.database import connect, scalar
from grouplink_core.engine import LINKING_STAGES

SPREAD = [stage.name for stage in LINKING_STAGES if stage.shard_by]
_task_stream: Any = distributed.get_task_stream


def run_on(
    cluster: LoopbackCluster, source: Path, output: Path, *, kill: bool
) -> tuple[Measured, Counter[str]]:
    """The run, and the seconds for which each worker computed."""

    def kill_in_clusters(finished_step: str) -> None:
        if kill and finished_step == SPREAD[-2]:
            wait_until(cluster.busy_worker)
            cluster.kill(cluster.busy_worker() or min(cluster.workers))

    command = grouplink_run(source, output, "--scheduler", cluster.address)
    with _task_stream(cluster.client) as stream:
        result = measure(command, after_step=kill_in_clusters)
    assert result is not None
    busy: Counter[str] = Counter()
    for task in stream.data:
        busy[task["worker"]] += sum(span["stop"] - span["start"] for span in task["startstops"])
    return result, busy


def differing_rows(one: Path, other: Path) -> int:
    columns = "record_id, group_id, group_name, group_size, role, similarity"
    with connect() as db:
        return int(
            scalar(
                db,
                f"""SELECT count(*)
                FROM (SELECT ({columns}) AS a FROM read_parquet($1))
                POSITIONAL JOIN (SELECT ({columns}) AS b FROM read_parquet($2))
                WHERE a IS DISTINCT FROM b""",
                str(one),
                str(other),
            )
        )


def seconds_by_step(run: Measured) -> dict[str, float]:
    steps = {
        f"{name} ({'workers' if name in SPREAD else 'coordinator'})": cost.seconds
        for name, cost in run.steps.items()
    }
    rest = run.whole.seconds - sum(steps.values())
    return steps | {"start-up and summary (coordinator)": rest, "all": run.whole.seconds}


def print_times(local: Measured, remote: Measured) -> None:
    there = seconds_by_step(remote)
    print_table(
        ("Step", "Local, s", "Share", "Cluster, s"),
        (
            (step, f"{here:.1f}", f"{here / local.whole.seconds:.0%}", f"{there[step]:.1f}")
            for step, here in seconds_by_step(local).items()
        ),
    )


def findings(local: Measured, remote: Measured, busy: Counter[str]) -> dict[str, str]:
    stays = 1 - sum(local.steps[name].seconds for name in SPREAD) / local.whole.seconds
    peaks = [f"{run.whole.peak_bytes / 1e9:.1f} GB" for run in (remote, local)]
    return {
        "Time on the cluster": f"{remote.whole.seconds / local.whole.seconds:.2f} × local",
        "Each worker's share of the work": ", ".join(
            f"{seconds / busy.total():.0%} ({seconds:.1f} s)" for _, seconds in busy.most_common()
        ),
        "Steps that stay on the coordinator": f"{stays:.0%} of the local time",
        "Coordinator's processor time": (
            f"{remote.cpu_seconds:.1f} s, against {local.cpu_seconds:.1f} s locally"
        ),
        "Coordinator's peak memory": f"{peaks[0]}, against {peaks[1]} locally",
    }


@click.command()
@click.argument("given", metavar="FILE_OR_ROWS")
@click.option("--kill", is_flag=True, help="Kill one worker while it is clustering a shard.")
def main(given: str, kill: bool) -> None:
    """Link a file, or that many made-up listings, locally and on a cluster."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        source = given_listings(given, folder)
        here, there = folder / "local.parquet", folder / "cluster.parquet"
        local = measure(grouplink_run(source, here))
        assert local is not None
        with loopback_cluster(folder, workers=2) as cluster:
            remote, busy = run_on(cluster, source, there, kill=kill)
            killed = 2 - len(cluster.workers)
        different = differing_rows(here, there)

    print_times(local, remote)
    outcome = {"Rows that differ from the local run": str(different), "Workers killed": str(killed)}
    print_table(("Figure", "Value"), (outcome | findings(local, remote, busy)).items())
    sys.exit(1 if different else 0)


if __name__ == "__main__":
    main()
