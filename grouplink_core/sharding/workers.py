"""What a run needs of its workers, and waiting for their tasks."""

from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from typing import NamedTuple

from grouplink_core.sharding.tasks import Task, Written

PATIENCE_SECONDS = 2

Outcome = tuple[str, Written]
"""The worker that ran a task, and what it wrote."""


class Workers(NamedTuple):
    slots: int
    """How many tasks can run at once."""
    submit: Callable[[Task], Future[Outcome]]
    check: Callable[[], None] = lambda: None
    """Raises if the tasks can never finish, where they would not fail by themselves."""

    def outcomes(self, tasks: Iterable[Task]) -> list[Outcome]:
        """In the order of the tasks. The first error ends the waiting."""
        futures = list(map(self.submit, tasks))
        waiting = set(futures)
        while waiting:
            done, waiting = wait(waiting, PATIENCE_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not done:
                self.check()
        return [future.result() for future in futures]
