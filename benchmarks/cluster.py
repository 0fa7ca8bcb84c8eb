"""Run `grouplink run` locally and on two Dask workers on this machine, and compare the two.

python -m benchmarks.cluster 5000000
python -m benchmarks.cluster listings.parquet --kill
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
import distributed

from benchmarks.loopback import LoopbackCluster, loopback_cluster, wait_until
from grouplink_core.database import connect, scalar
from grouplink_core.engine import LINKING_STAGES

SPREAD = [stage.name for stage in LINKING_STAGES if stage.shard_by]
_STEP_DONE = re.compile(r"\] (\w+): done in ([\d.]+) s")
_task_stream: Any = distributed.get_task_stream


@dataclass(frozen=True)
class Run:
    output: Path
    seconds: float
    steps: dict[str, float]
    cpu_seconds: float
    peak_bytes: int


def run(
    source: Path, output: Path, *flags: str, after_step: Callable[[str], None] = lambda _: None
) -> Run:
    command = [sys.executable, "-m", "grouplink_pipeline", "run", str(source), "-o", str(output)]
    start = time.monotonic()
    steps, lines = {}, []
    with subprocess.Popen([*command, *flags], stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None
        for line in process.stderr:
            lines.append(line)
            if done := _STEP_DONE.search(line):
                steps[done[1]] = float(done[2])
                after_step(done[1])
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise click.ClickException("The run failed:\n" + "".join(lines[-20:]))
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(output, time.monotonic() - start, steps, usage.ru_utime + usage.ru_stime, peak)


def run_on(
    cluster: LoopbackCluster, source: Path, output: Path, *, kill: bool
) -> tuple[Run, Counter[str]]:
    """The run, and the seconds for which each worker computed."""

    def kill_in_clusters(finished_step: str) -> None:
        if kill and finished_step == SPREAD[-2]:
            wait_until(cluster.busy_worker)
            cluster.kill(cluster.busy_worker() or min(cluster.workers))

    with _task_stream(cluster.client) as stream:
        result = run(source, output, "--scheduler", cluster.address, after_step=kill_in_clusters)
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


def print_times(local: Run, remote: Run) -> None:
    print("| Step | Runs on | Local, s | Share | Cluster, s |\n| --- | --- | ---: | ---: | ---: |")
    rows = [(name, seconds, remote.steps[name]) for name, seconds in local.steps.items()]
    outside = [result.seconds - sum(result.steps.values()) for result in (local, remote)]
    for name, here, there in [*rows, ("start-up and summary", outside[0], outside[1])]:
        where = "workers" if name in SPREAD else "coordinator"
        print(f"| {name} | {where} | {here:.1f} | {here / local.seconds:.0%} | {there:.1f} |")
    print(f"| all | | {local.seconds:.1f} | 100% | {remote.seconds:.1f} |")


def findings(local: Run, remote: Run, busy: Counter[str]) -> dict[str, str]:
    stays = 1 - sum(local.steps[name] for name in SPREAD) / local.seconds
    return {
        "Time on the cluster": f"{remote.seconds / local.seconds:.2f} × local",
        "Each worker's share of the work": ", ".join(
            f"{seconds / busy.total():.0%} ({seconds:.1f} s)" for _, seconds in busy.most_common()
        ),
        "Steps that stay on the coordinator": f"{stays:.0%} of the local time",
        "Coordinator's processor time": (
            f"{remote.cpu_seconds:.1f} s, against {local.cpu_seconds:.1f} s locally"
        ),
        "Coordinator's peak memory": (
            f"{remote.peak_bytes / 1e9:.1f} GB, against {local.peak_bytes / 1e9:.1f} GB locally"
        ),
    }


@click.command()
@click.argument("given", metavar="FILE_OR_ROWS")
@click.option("--kill", is_flag=True, help="Kill one worker while it is clustering a shard.")
def main(given: str, kill: bool) -> None:
    """Link a file, or that many made-up listings, locally and on a cluster."""
    with tempfile.TemporaryDirectory(prefix="grouplink-") as name:
        folder, source = Path(name), Path(given)
        if given.isdecimal():
            from benchmarks.listings import write_listings

            write_listings(int(given), source := folder / "listings.parquet")
        local = run(source, folder / "local.parquet")
        with loopback_cluster(folder, workers=2) as cluster:
            remote, busy = run_on(cluster, source, folder / "cluster.parquet", kill=kill)
            killed = 2 - len(cluster.workers)
        different = differing_rows(local.output, remote.output)

    print_times(local, remote)
    print("\n| Figure | Value |\n| --- | --- |")
    outcome = {"Rows that differ from the local run": different, "Workers killed": killed}
    for figure, value in (outcome | findings(local, remote, busy)).items():
        print(f"| {figure} | {value} |")
    sys.exit(1 if different else 0)


if __name__ == "__main__":
    main()
