"""What a worker does with the storage. Only SQL and the names of files travel."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.sharding.parts import Parts, keyed, write_part
from grouplink_core.sharding.place import Place
from grouplink_core.sharding.rounds import Round
from grouplink_core.sql.database import connect
from grouplink_core.sql.scripts import Functions
from grouplink_core.sql.slicing import Split
from grouplink_core.stage import Stage, in_bulk

Written = dict[str, Parts]
Work = Callable[["Task", DuckDBPyConnection], Written]
Stamp = tuple[int, int] | None


@dataclass(frozen=True)
class Allowance:
    """What one task may use of the machine that it runs on."""

    threads: int
    memory_limit: str | None
    folder: str | None = None
    """Where to spill; by default the system's folder for temporary files."""


@dataclass(frozen=True, repr=False)  # so that Dask's log of a failed task shows no values
class Task:
    place: Place
    split: Split
    shard: int
    reads: dict[str, str]
    """The query for this task's share of each table."""
    work: Work

    def run(self, allowance: Allowance) -> Written:
        with (
            tempfile.TemporaryDirectory(prefix="grouplink-", dir=allowance.folder) as spill,
            connect(memory_limit=allowance.memory_limit, spill=Path(spill)) as db,
        ):
            db.execute("SET threads = $1", [allowance.threads])
            self.place.mount(db)
            for name, query in self.reads.items():
                db.execute(f"CREATE VIEW {name} AS {query}")
            return self.work(self, db)

    def store(self, db: DuckDBPyConnection, name: str, key: str | None) -> Parts:
        part = write_part(db, self.place, name, f"FROM {name}")
        return keyed(db, part, self.split, key, self.shard) if key else part


def run_shard(stage: Stage, config: Config, task: Task, db: DuckDBPyConnection) -> Written:
    stage.run_shard(db, config)
    return {table.name: task.store(db, table.name, stage.shard_by) for table in stage.writes}


def run_round(
    one: Round, values: dict[str, object], functions: Functions, task: Task, db: DuckDBPyConnection
) -> Written:
    for name in one.changes & task.reads.keys():
        db.execute(f"CREATE TEMP TABLE {name} AS FROM {name}; DROP VIEW memory.main.{name}")
    with functions(db), in_bulk(db):
        for statement in one.statements:
            statement.run(db, values)
        # A view is worked out only as it is stored, and may call the functions too.
        made = {name for (name,) in db.execute("SHOW TABLES FROM temp").fetchall()}
        return {name: task.store(db, name, one.key) for name in one.wanted & made}


def exchange(table: Parts, key: str, task: Task, db: DuckDBPyConnection) -> Written:
    """Sort one part by its rows' shards, so that each reader skips to its own."""
    rows = table.part(task.shard)
    query = f"SELECT *, {task.split.shard_of(key)} AS shard FROM ({rows}) ORDER BY shard"
    part = write_part(db, task.place, "exchange", query)
    select = f"SELECT * EXCLUDE (shard) FROM ({part.select})"
    return {"rows": Parts(part.paths, table.columns, select, key, is_exchanged=True)}


def read_input(query: str, files: dict[Path, Stamp], task: Task, db: DuckDBPyConnection) -> Written:
    """It writes nothing unless this machine sees `files` as they are."""
    if any(stamp(file) != expected for file, expected in files.items()):
        return {}
    return {"rows": replace(write_part(db, task.place, "rows", query), key="rec")}


def write_output(query: str, task: Task, db: DuckDBPyConnection) -> Written:
    return {"rows": write_part(db, task.place, "rows", query, portable=True)}


def stamp(file: Path) -> Stamp:
    try:
        found = file.stat()
    except OSError:
        return None
    return found.st_size, int(found.st_mtime)
