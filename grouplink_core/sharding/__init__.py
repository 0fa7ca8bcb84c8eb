"""Running a stage in this process, in local worker processes, or on a Dask cluster.

Whatever only other processes need is imported when they are asked for.
"""

from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.sharding.shards import count_rows
from grouplink_core.stage import Figures, Stage

if TYPE_CHECKING:
    from grouplink_core.sharding.dispatch import Workers
    from grouplink_core.sharding.storage import Store

__all__ = ["check_cluster", "run_stage", "storing"]

FEWEST_ROWS = 100_000
"""A stage that reads fewer rows is over before local processes could have started."""


def run_stage(
    stage: Stage, db: DuckDBPyConnection, config: Config, store: "Store | None" = None
) -> Figures:
    """Replace the stage's tables, and return figures on where the work was done."""
    if store and (stage.shard_by or stage.fill_by):
        return store.run(stage, config)
    if stage.shard_by and (
        config.run.scheduler or (config.run.workers > 1 and count_rows(stage, db) >= FEWEST_ROWS)
    ):
        from grouplink_core.sharding.dispatch import dispatch

        with _open_workers(db, config) as workers:
            return dispatch(stage, db, config, workers)
    stage.run(db, config)
    return {}


def storing(
    db: DuckDBPyConnection, config: Config, *, copies: bool
) -> AbstractContextManager["Store | None"]:
    """The run's place in `run.storage`, if that is set. With `copies` the tables outlast it."""
    if not config.run.storage:
        return nullcontext()
    from grouplink_core.sharding.storage import open_store

    return open_store(db, config.run.storage, partial(_open_workers, db, config), copies=copies)


def check_cluster(config: Config) -> None:
    """Refuse a cluster that cannot do the work, before any time is spent on the input."""
    if config.run.scheduler:
        from grouplink_core.sharding.cluster import open_cluster

        with open_cluster(config.run.scheduler):
            pass


def _open_workers(db: DuckDBPyConnection, config: Config) -> AbstractContextManager["Workers"]:
    if config.run.scheduler:
        from grouplink_core.sharding.cluster import open_cluster

        return open_cluster(config.run.scheduler)
    from grouplink_core.sharding.processes import open_processes

    return open_processes(config.run.workers, db)
