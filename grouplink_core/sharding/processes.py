"""Workers that are processes on this machine.

They come from loky, which unlike `multiprocessing` does not run the caller's script again in each.
"""

import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass

from duckdb import DuckDBPyConnection
from loky import get_reusable_executor
from pydantic import ByteSize, TypeAdapter

from grouplink_core.errors import GrouplinkError
from grouplink_core.sharding.tasks import Allowance, StoredTask
from grouplink_core.sharding.workers import Outcome

IDLE_SECONDS = 30
"""Processes wait this long for the next stage. It also ends those of a run that was killed."""


@dataclass(frozen=True)
class Processes:
    executor: Executor
    slots: int
    allowance: Allowance

    def submit(self, task: StoredTask) -> Future[Outcome]:
        return self.executor.submit(_work, task, self.allowance)

    def check(self) -> None:
        """A process that dies fails its tasks by itself."""


@contextmanager
def open_processes(count: int, db: DuckDBPyConnection) -> Iterator[Processes]:
    """Processes that divide the threads and the memory limit of `db` among them."""
    [(threads, memory)] = db.execute(
        "SELECT current_setting('threads'), current_setting('memory_limit')"
    ).fetchall()
    share = TypeAdapter(ByteSize).validate_python(memory) // count
    executor = get_reusable_executor(count, timeout=IDLE_SECONDS)
    try:
        yield Processes(executor, count, Allowance(max(threads // count, 1), f"{share}B"))
    except BaseException as error:
        executor.shutdown(kill_workers=True)
        if isinstance(error, BrokenExecutor):
            raise GrouplinkError(
                "A worker process was killed, most likely for lack of memory. "
                "Use fewer --workers, or a lower --memory-limit."
            ) from error
        raise


def _work(task: StoredTask, allowance: Allowance) -> Outcome:
    return f"process {os.getpid()}", task.shard, task.run(allowance)
