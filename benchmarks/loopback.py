"""A real Dask scheduler and workers on 127.0.0.1, for the cluster benchmark and tests."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import distributed

_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
_PATIENCE_SECONDS = 180
_Client: Any = distributed.Client


class LoopbackCluster:
    """Every process that it starts is ended with `stack`."""

    def __init__(self, stack: ExitStack, folder: Path) -> None:
        self._stack, self.folder = stack, folder
        self.workers: dict[str, subprocess.Popen[bytes]] = {}
        """By address."""
        card = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", str(card))
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address: str = json.loads(card.read_text())["address"]
        self.client = stack.enter_context(_Client(self.address, set_as_default=False))

    def add_workers(self, count: int, environment: Mapping[str, str] = {}) -> None:
        """Without a nanny, so that a worker that is killed stays dead."""
        expected = len(self.client.nthreads()) + count
        options = ("--nthreads", "1", "--no-nanny", "--local-directory", str(self.folder))
        started = [
            self._start("worker", self.address, *options, environment=environment)
            for _ in range(count)
        ]
        self.client.wait_for_workers(expected, timeout=_PATIENCE_SECONDS)
        addresses = {pid: address for address, pid in self.client.run(os.getpid).items()}
        self.workers |= {addresses[process.pid]: process for process in started}

    def busy_worker(self) -> str | None:
        """The address of a worker that has a task in hand."""
        return next((worker for worker, keys in self.client.processing().items() if keys), None)

    def kill(self, worker: str) -> None:
        _end(self.workers.pop(worker))
        wait_until(lambda: worker not in self.client.nthreads())

    def _start(
        self, *arguments: str, environment: Mapping[str, str] = {}
    ) -> "subprocess.Popen[bytes]":
        with (self.folder / "dask.log").open("ab") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *_LOOPBACK],
                cwd=self.folder,
                env={**os.environ, **environment},
                stdout=log,
                stderr=log,
            )
        self._stack.callback(_end, process)
        return process


@contextmanager
def loopback_cluster(folder: Path, workers: int) -> Iterator[LoopbackCluster]:
    """The processes work in `folder`, and log to `dask.log` there."""
    with ExitStack() as stack:
        cluster = LoopbackCluster(stack, folder)
        if workers:
            cluster.add_workers(workers)
        yield cluster


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {_PATIENCE_SECONDS} s.")
        time.sleep(0.02)


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
