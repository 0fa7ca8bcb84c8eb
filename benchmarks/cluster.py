"""Run `grouplink run` locally and on two Dask workers on this machine, and compare the two.

python -m benchmarks.cluster 5000000
python -m benchmarks.cluster listings.parquet --kill
"""

import sys
import tempfile
from pathlib import Path

import click

from benchmarks.listings import given_listings
from benchmarks.loopback import LoopbackCluster, loopback_cluster, wait_until
from benchmarks.markdown import print_table
from benchmarks.processes import Measured, cpu_seconds_of, grouplink_run, measure
from grouplink_core.sql.database import connect, scalar


def run_on(
    cluster: LoopbackCluster, command: list[str], kill_after: str | None
) -> tuple[Measured, list[float]]:
    """The run, and the processor seconds of the scheduler and of each worker, killed or not."""
    killed: list[float] = []

    def kill(finished_step: str) -> None:
        if finished_step == kill_after:
            wait_until(cluster.busy_worker)
            worker = cluster.busy_worker() or min(cluster.workers)
            killed.append(cpu_seconds_of(cluster.workers[worker].pid))
            cluster.kill(worker)

    result = measure([*command, "--scheduler", cluster.address], after_step=kill)
    alive = [cpu_seconds_of(p.pid) for p in (cluster.scheduler, *cluster.workers.values())]
    return result, alive + killed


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
                str(other / "*.parquet" if other.is_dir() else other),
            )
        )


def findings(local: Measured, remote: Measured, others: list[float]) -> dict[str, str]:
    def share(seconds: float) -> str:
        return f"{seconds:.0f} s, {seconds / local.cpu_seconds:.2f} × local"

    peaks = [f"{run.whole.peak_bytes / 1e9:.2f} GB" for run in (remote, local)]
    return {
        "Time on the cluster": f"{remote.whole.seconds / local.whole.seconds:.2f} × local",
        "Processor time of the local run": f"{local.cpu_seconds:.0f} s",
        "Of the coordinator": share(remote.cpu_seconds),
        "Of each worker": "; ".join(map(share, others[1:])),
        "Of all processes": share(remote.cpu_seconds + sum(others)),
        "Coordinator's peak memory": f"{peaks[0]}, against {peaks[1]} locally",
    }


@click.command()
@click.argument("given", metavar="FILE_OR_ROWS")
@click.option("--parts/--file", default=True, help="What the output is.")
@click.option("--kill", is_flag=True, help="Kill one worker while it has a shard.")
def main(given: str, parts: bool, kill: bool) -> None:
    """Link a file, or that many made-up listings, locally and on a cluster."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder = Path(name)
        source = given_listings(given, folder)
        here = folder / "local.parquet"
        there = folder / ("parts" if parts else "cluster.parquet")
        local = measure(grouplink_run(source, here))
        command = grouplink_run(source, there, "--storage", str(folder / "storage"))
        kill_after = "sites" if kill else None
        with loopback_cluster(folder, workers=2) as cluster:
            remote, others = run_on(cluster, command, kill_after)
            killed = 2 - len(cluster.workers)
        different = differing_rows(here, there)

    steps = [(step, cost, remote.steps[step]) for step, cost in local.steps.items()]
    print_table(
        ("Step", "Local, s", "Cluster, s", "Coordinator's memory, GB"),
        (
            (step, f"{a.seconds:.1f}", f"{b.seconds:.1f}", f"{b.peak_bytes / 1e9:.2f}")
            for step, a, b in [*steps, ("all", local.whole, remote.whole)]
        ),
    )
    outcome = {"Rows that differ from the local run": str(different), "Workers killed": str(killed)}
    print_table(("Figure", "Value"), (outcome | findings(local, remote, others)).items())
    sys.exit(1 if different else 0)


if __name__ == "__main__":
    main()
