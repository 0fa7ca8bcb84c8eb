"""Listings to spread, and stages that behave in ways that the real ones should not."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.engine import LINKING_STAGES, run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sharding.task import Allowance, unpack
from grouplink_core.sql.database import connect
from grouplink_core.stage import Stage
from grouplink_pipeline.demo import make_demo

SHARDED_STAGES = [stage for stage in LINKING_STAGES if stage.shard_by]


class Threads:
    """Workers whose tasks are run by a thread of this process."""

    def __init__(self, slots):
        self.slots = slots
        self.executor = ThreadPoolExecutor(1)
        self.tasks, self.futures, self.most_in_flight = [], [], 0

    def submit(self, task):
        self.tasks.append(task)
        self.futures.append(self.executor.submit(lambda: ("thread", task.run(Allowance(1, None)))))
        self.most_in_flight = max(self.most_in_flight, sum(not f.done() for f in self.futures))
        return self.futures[-1]

    def check(self):
        pass

    def sent(self, table):
        return [unpack(task.tables[table]) for task in self.tasks]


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
    db.execute(
        """INSERT INTO blocks (block, rec)
        SELECT block, row_number() OVER ()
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
