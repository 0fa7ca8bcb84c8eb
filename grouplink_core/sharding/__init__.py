"""Spreading a run over local processes or a Dask cluster, which share its tables as files.

Whatever only other processes need is imported when they are asked for.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config, RunSettings
from grouplink_core.errors import GrouplinkError
from grouplink_core.stage import Figures, Stage
from grouplink_core.storage.temporary import temporary_folder

if TYPE_CHECKING:
    from grouplink_core.sharding.store import Store
    from grouplink_core.sharding.workers import Workers


def run_stage(
    stage: Stage, db: DuckDBPyConnection, config: Config, store: "Store | None" = None
) -> Figures:
    """Replace the stage's tables, and return figures on where the work was done."""
    if store and (stage.shard_by or stage.fill_by):
        return store.run(stage, config)
    stage.run(db, config)
    return {}


@contextmanager
def storing(db: DuckDBPyConnection, config: Config, *, copies: bool) -> Iterator["Store | None"]:
    """Where the workers keep the run's tables, if it has any. With `copies` those outlast it."""
    run = config.run
    _require_storage(run)
    if not run.storage and run.workers == 1:
        yield None
        return
    from grouplink_core.sharding.place import run_folder
    from grouplink_core.sharding.store import Store

    with ExitStack() as stack:
        storage = run.storage or str(stack.enter_context(temporary_folder()))
        place = stack.enter_context(run_folder(storage))
        yield Store(db, place, partial(_open_workers, db, run), copies=copies)


def check_cluster(config: Config) -> None:
    """Refuse a cluster that cannot do the work, before any time is spent on the input."""
    _require_storage(config.run)
    if config.run.scheduler:
        from grouplink_core.sharding.cluster import open_cluster

        with open_cluster(config.run.scheduler):
            pass


def _require_storage(run: RunSettings) -> None:
    if run.scheduler and not run.storage:
        raise GrouplinkError(
            "A cluster's workers need a place for the run's tables. Add --storage (the setting "
            "`run.storage`) with a bucket, or a folder that every worker has under that path."
        )


def _open_workers(db: DuckDBPyConnection, run: RunSettings) -> AbstractContextManager["Workers"]:
    if run.scheduler:
        from grouplink_core.sharding.cluster import open_cluster

        return open_cluster(run.scheduler)
    from grouplink_core.sharding.processes import open_processes

    return open_processes(run.workers, db)
