"""Workers of a Dask cluster. Dask's own configuration, TLS included, applies as it stands."""

import asyncio
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

from grouplink_core.errors import GrouplinkError
from grouplink_core.sharding.tasks import Allowance, Task
from grouplink_core.sharding.versions import versions
from grouplink_core.sharding.workers import Outcome, Workers

try:
    import distributed
    from distributed.comm.core import CommClosedError
except ImportError as missing:
    raise GrouplinkError(
        "A scheduler was given, but Dask is not installed. Run: pip install 'grouplink[dask]'"
    ) from missing

WAIT_SECONDS = 10.0
"""For the scheduler to answer, and for a worker to join. Both together stay under half a minute."""
DUCKDB_SHARE = 0.5
"""Of a worker's memory. Python needs the rest, and Dask pauses a worker at 80%."""

_SAME_VERSION = "Install the same versions everywhere, and restart the scheduler and the workers."
# The library is only partly typed.
_dask: Any = distributed


def _check(client: Any, address: str) -> None:
    """Dask would wait for ever, for a worker to join or for one to go on."""
    deadline = time.monotonic() + WAIT_SECONDS
    while obstacle := _obstacle(client, address):
        if time.monotonic() > deadline:
            raise GrouplinkError(obstacle)
        time.sleep(0.2)


def _obstacle(client: Any, address: str) -> str | None:
    if not client.nthreads():
        return (
            f"The Dask cluster at {address} has no workers. Start some with: dask worker {address}"
        )
    if stalled := client.run_on_scheduler(stalled_workers):
        return (
            f"The Dask worker {stalled[0]} has paused for lack of memory, and does not go on. "
            "Restart it, with a higher `dask worker --memory-limit` or fewer threads."
        )
    return None


def _check_versions(client: Any) -> None:
    try:
        found = {"scheduler": client.run_on_scheduler(versions)}
    except ImportError as error:
        found = {"scheduler": error}
    for worker, answer in client.run(versions, on_error="return").items():
        if not isinstance(answer, OSError):  # one that has just died will get no task
            found[f"worker {worker}"] = answer
    for who, answer in found.items():
        if isinstance(answer, Exception):
            raise GrouplinkError(f"The Dask {who} cannot load Grouplink: {answer}. {_SAME_VERSION}")
        _require_same(who, versions(), answer)


@contextmanager
def open_cluster(address: str) -> Iterator[Workers]:
    """Connect to a cluster that has workers, all with this version of Grouplink."""
    try:
        # In a thread, as the caller may be a notebook with an event loop of its own.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, _greet(address)).result()
        client = _dask.Client(address, timeout=WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause: BaseException = error
        while cause.__cause__:
            cause = cause.__cause__
        raise GrouplinkError(
            f"No Dask scheduler could be reached at {address}: {str(cause) or 'no answer'}\n"
            "Check the address, such as tcp://host:8786, that `dask scheduler` runs there, "
            "and Dask's TLS settings if it uses tls://."
        ) from error
    try:
        _check_versions(client)
        _check(client, address)
        submit = partial(client.get_executor(pure=False).submit, link_shard, expected=versions())
        slots = max(sum(client.nthreads().values()), 1)
        yield Workers(slots, submit, partial(_check, client, address))
    except distributed.KilledWorker as error:
        raise GrouplinkError(
            "Several Dask workers in turn died on one shard, most likely for lack of memory. "
            "Give each more with `dask worker --memory-limit`, or fewer threads."
        ) from error
    except Exception as error:
        if client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
            raise
        raise GrouplinkError(
            f"The connection to the Dask scheduler at {address} was lost. "
            "Start it again, and run again."
        ) from error
    finally:
        client.close()


async def _greet(address: str) -> None:
    """Dask's own timeout does not cover a port that accepts a connection and then stays silent."""
    client = _dask.Client(address, timeout=WAIT_SECONDS, set_as_default=False, asynchronous=True)
    try:
        async with asyncio.timeout(WAIT_SECONDS + 1):
            await client
    finally:
        await client.close()


def link_shard(task: Task, expected: dict[str, str]) -> Outcome:
    """Runs on a worker, which may have joined after the versions were checked."""
    worker = distributed.get_worker()
    _require_same(f"worker {worker.address}", expected, versions())
    memory = worker.memory_manager.memory_limit
    limit = f"{int(memory * DUCKDB_SHARE / worker.state.nthreads)}B" if memory else None
    return worker.address, task.run(Allowance(1, limit, worker.local_directory))


def stalled_workers(dask_scheduler: Any) -> list[str]:
    """Runs on the scheduler. A paused worker that is running no task has no memory to give back."""
    workers = dask_scheduler.workers.values()
    idle = [w for w in workers if w.status == _dask.Status.paused and not w.executing]
    return [worker.address for worker in idle if worker.processing or len(idle) == len(workers)]


def _require_same(who: str, ours: dict[str, str], theirs: dict[str, str]) -> None:
    different = ", ".join(
        f"{name} {theirs.get(name, 'missing')} (here {here})"
        for name, here in ours.items()
        if theirs.get(name) != here
    )
    if different:
        raise GrouplinkError(
            f"The Dask {who} has another version of Grouplink: {different}. {_SAME_VERSION}"
        )
