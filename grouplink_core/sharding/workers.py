"""What a run needs of its workers, and handing them tasks a few at a time."""

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import Protocol

from grouplink_core.sharding.tasks import StoredTask, Written

IN_FLIGHT_PER_SLOT = 2
"""One task being worked on and one waiting, so that few are left to cancel after an error."""
PATIENCE_SECONDS = 2

Outcome = tuple[str, int, Written]
"""The worker that ran a task, the task's shard, and what it wrote."""


class Workers(Protocol):
    @property
    def slots(self) -> int:
        """How many tasks can run at once."""

    def submit(self, task: StoredTask) -> Future[Outcome]: ...

    def check(self) -> None:
        """Raise if the tasks in flight can never finish."""


def outcomes(tasks: Iterator[StoredTask], workers: Workers) -> Iterator[Outcome]:
    in_flight: set[Future[Outcome]] = set()
    while True:
        room = IN_FLIGHT_PER_SLOT * workers.slots - len(in_flight)
        in_flight.update(map(workers.submit, islice(tasks, room)))
        if not in_flight:
            return
        done, in_flight = wait(in_flight, PATIENCE_SECONDS, FIRST_COMPLETED)
        if not done:
            workers.check()
        while done:
            yield done.pop().result()
