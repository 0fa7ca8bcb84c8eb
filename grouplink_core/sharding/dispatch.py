"""Sending a stage's shards to workers, a few at a time, and storing what comes back."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import Any, Protocol

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.sharding.shards import Shards, cut
from grouplink_core.sharding.task import Job, Task, pack, unpack
from grouplink_core.stage import Figures, Stage

IN_FLIGHT_PER_SLOT = 2
"""One shard being worked on and one waiting. This bounds the coordinator's memory."""
PATIENCE_SECONDS = 2

Outcome = tuple[str, Any]
"""The worker that ran a task, and what it gave."""


class Workers(Protocol):
    @property
    def slots(self) -> int:
        """How many tasks can run at once."""

    def submit(self, task: Job) -> Future[Outcome]: ...

    def check(self) -> None:
        """Raise if the tasks in flight can never finish."""


def dispatch(stage: Stage, db: DuckDBPyConnection, config: Config, workers: Workers) -> Figures:
    for table in stage.writes:
        table.create(db)
    done_by: Counter[str] = Counter()
    with cut(stage, db, workers.slots) as shards:
        tasks = (Task(stage, config, _tables(db, shards, shard)) for shard in range(shards.count))
        for worker, tables in outcomes(tasks, workers):
            done_by[worker] += 1
            for name, packed in tables.items():
                db.from_arrow(unpack(packed)).insert_into(name)
    return work_figures(done_by)


def work_figures(done_by: Counter[str]) -> Figures:
    return {
        "shards": done_by.total(),
        "shards by worker": ", ".join(f"{name}: {n}" for name, n in sorted(done_by.items())),
    }


def _tables(db: DuckDBPyConnection, shards: Shards, shard: int) -> dict[str, bytes]:
    return {
        name: pack(db.sql(query, params={"shard": shard} if "$shard" in query else None))
        for name, query in shards.queries.items()
    }


def outcomes(tasks: Iterator[Job], workers: Workers) -> Iterator[Outcome]:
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
