"""Listings to spread, and stages that behave in ways that the real ones should not."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sharding import run_stage, storing
from grouplink_core.sharding.place import run_folder
from grouplink_core.sharding.store import Store
from grouplink_core.sharding.tasks import Allowance
from grouplink_core.sharding.workers import Workers
from grouplink_core.sql.database import connect
from grouplink_core.stage import Stage
from grouplink_pipeline.demo import make_demo


@contextmanager
def store_with_threads(db, storage, slots, copies=False):
    """Its tasks are run by a thread of this process."""

    def submit(task):
        return thread.submit(lambda: ("thread", task.run(Allowance(1, None))))

    with run_folder(str(storage)) as place, ThreadPoolExecutor(1) as thread:
        yield Store(db, place, lambda: nullcontext(Workers(slots, submit)), copies=copies)


def spread(stage, db, **run):
    """Run one stage on the workers that these settings name."""
    config = Config(run=run)
    with storing(db, config, copies=True) as store:
        return run_stage(stage, db, config, store)


def linked(frame=None, value_fixes=(), method="grouplink", **run):
    """A database with every table filled, by default from the demo's listings."""
    db, config = connect(), Config(method=method, run=run)
    read_frame(db, make_demo()[0] if frame is None else frame, config)
    schemas.VALUE_FIXES.create(db)
    for fix, cells in enumerate(value_fixes):
        db.execute("INSERT INTO value_fixes VALUES (?, '', ?, ?, ?, ?, '')", [fix, *cells])
    run_stages(db, config)
    return db


def rows(db, table):
    return db.execute(f"FROM {table.name} ORDER BY ALL").fetchall()


def numbered_blocks(sizes):
    db = connect()
    schemas.BLOCKS.create(db)
    db.execute("CREATE VIEW records AS SELECT rec FROM blocks")
    db.execute(
        """INSERT INTO blocks (block, rec)
        SELECT block, row_number() OVER () - 1
        FROM (SELECT block, unnest(range($1[block + 1])) FROM range(len($1)) AS t(block))""",
        [sizes],
    )
    return db


def copying_stage(before=lambda db: None):
    """Lists each record of `blocks` as a satellite, after calling `before`."""

    def fill(db, config):
        before(db)
        db.execute("INSERT INTO satellites SELECT block, rec FROM blocks")

    reads, writes = (schemas.BLOCKS,), (schemas.SATELLITES,)
    return Stage("copy", "", reads, writes, fill, lambda db: {}, shard_by="block")


def killing_stage(marker=None):
    """Kills the worker that runs it: only the first one, if there is a file to mark that in."""

    def die(db):
        try:
            if marker:
                marker.touch(exist_ok=False)
        except FileExistsError:
            return
        os.kill(os.getpid(), signal.SIGKILL)

    return copying_stage(die)
