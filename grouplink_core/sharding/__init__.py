"""Running a stage in this process, in local worker processes, or on a Dask cluster.

Whatever only other processes need is imported when they are asked for.
"""

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.sharding.shards import count_rows
from grouplink_core.stage import Figures, Stage

__all__ = ["check_cluster", "run_stage"]

FEWEST_ROWS = 100_000
"""A stage that reads fewer rows is over before local processes could have started."""


def run_stage(stage: Stage, db: DuckDBPyConnection, config: Config) -> Figures:
    """Replace the stage's tables, and return figures on where the work was done."""
    if stage.shard_by and config.run.scheduler:
        from grouplink_core.sharding.cluster import open_cluster
        from grouplink_core.sharding.dispatch import dispatch

        with open_cluster(config.run.scheduler) as cluster:
            return dispatch(stage, db, config, cluster)
    if stage.shard_by and config.run.workers > 1 and count_rows(stage, db) >= FEWEST_ROWS:
        from grouplink_core.sharding.dispatch import dispatch
        from grouplink_core.sharding.processes import open_processes

        with open_processes(config.run.workers, db) as processes:
            return dispatch(stage, db, config, processes)
    stage.run(db, config)
    return {}


def check_cluster(config: Config) -> None:
    """Refuse a cluster that cannot do the work, before any time is spent on the input."""
    if config.run.scheduler:
        from grouplink_core.sharding.cluster import open_cluster

        with open_cluster(config.run.scheduler):
            pass
