"""Workers that are processes on this machine.

They come from loky, which unlike `multiprocessing` does not run the caller's script again in each.
"""

import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager

from duckdb import DuckDBPyConnection
from loky import get_reusable_executor
from pydantic import ByteSize, TypeAdapter

from grouplink_core.errors import GrouplinkError
from grouplink_core.sharding.tasks import Allowance, Task
from grouplink_core.sharding.workers import Outcome, Workers

IDLE_SECONDS = 30
"""Processes wait this long for the next stage. It also ends those of a run that was killed."""


@contextmanager
def open_processes(count: int, db: DuckDBPyConnection) -> Iterator[Workers]:
    """Processes that divide the threads and the memory limit of `db` among them."""
    [(threads, memory)] = db.execute(
        "SELECT current_setting('threads'), current_setting('memory_limit')"
    ).fetchall()
    share = TypeAdapter(ByteSize).validate_python(memory) // count
    allowance = Allowance(max(threads // count, 1), f"{share}B")
    executor = get_reusable_executor(count, timeout=IDLE_SECONDS)
    try:
        yield Workers(count, lambda task: executor.submit(_work, task, allowance))
    except BaseException as error:
        executor.shutdown(kill_workers=True)
        if isinstance(error, BrokenExecutor):
            raise GrouplinkError(
                "A worker process was killed, most likely for lack of memory. "
                "Use fewer --workers, or a lower --memory-limit."
            ) from error
        raise


def _work(task: Task, allowance: Allowance) -> Outcome:
    return f"process {os.getpid()}", task.run(allowance)
