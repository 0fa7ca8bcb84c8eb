"""What a worker does with the storage. Only SQL and the names of files travel."""

import tempfile
from abc import ABC, abstractmethod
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
Stamp = tuple[int, int] | None


@dataclass(frozen=True)
class Allowance:
    """What one task may use of the machine that it runs on."""

    threads: int
    memory_limit: str | None
    folder: str | None = None
    """Where to spill; by default the system's folder for temporary files."""


@dataclass(frozen=True, repr=False)  # so that Dask's log of a failed task shows no values
class StoredTask(ABC):
    place: Place
    split: Split
    shard: int
    reads: dict[str, str]
    """The query for this task's share of each table."""

    def run(self, allowance: Allowance) -> Written:
        with (
            tempfile.TemporaryDirectory(prefix="grouplink-", dir=allowance.folder) as spill,
            connect(memory_limit=allowance.memory_limit, spill=Path(spill)) as db,
        ):
            db.execute("SET threads = $1", [allowance.threads])
            self.place.mount(db)
            for name, query in self.reads.items():
                db.execute(f"CREATE VIEW {name} AS {query}")
            return self.work(db)

    @abstractmethod
    def work(self, db: DuckDBPyConnection) -> Written: ...

    def store(self, db: DuckDBPyConnection, name: str, key: str | None) -> Parts:
        part = write_part(db, self.place, name, f"FROM {name}")
        return keyed(db, part, self.split, key, self.shard) if key else part


@dataclass(frozen=True, repr=False)
class StageTask(StoredTask):
    stage: Stage
    config: Config

    def work(self, db: DuckDBPyConnection) -> Written:
        self.stage.run_shard(db, self.config)
        return {t.name: self.store(db, t.name, self.stage.shard_by) for t in self.stage.writes}


@dataclass(frozen=True, repr=False)
class RoundTask(StoredTask):
    round: Round
    values: dict[str, object]
    functions: Functions

    def work(self, db: DuckDBPyConnection) -> Written:
        for name in self.round.changes & self.reads.keys():
            db.execute(f"CREATE TEMP TABLE {name} AS FROM {name}; DROP VIEW memory.main.{name}")
        with self.functions(db), in_bulk(db):
            for statement in self.round.statements:
                statement.run(db, self.values)
            # A view is worked out only as it is stored, and may call the functions too.
            made = db.execute("SHOW TABLES FROM temp").fetchall()
            wanted = self.round.wanted.intersection(name for (name,) in made)
            return {name: self.store(db, name, self.round.key) for name in wanted}


@dataclass(frozen=True, repr=False)
class ExchangeTask(StoredTask):
    """Sorts one part by its rows' shards, so that each reader skips to its own."""

    table: Parts
    key: str

    def work(self, db: DuckDBPyConnection) -> Written:
        rows = self.table.part(self.shard)
        query = f"SELECT *, {self.split.shard_of(self.key)} AS shard FROM ({rows}) ORDER BY shard"
        part = write_part(db, self.place, "exchange", query)
        select = f"SELECT * EXCLUDE (shard) FROM ({part.select})"
        return {"rows": Parts(part.paths, self.table.columns, select, self.key, is_exchanged=True)}


@dataclass(frozen=True, repr=False)
class CopyTask(StoredTask):
    """Writes a query's rows in order. It writes nothing unless it sees `files` as they are."""

    query: str
    files: dict[Path, Stamp]
    is_output: bool = False

    def work(self, db: DuckDBPyConnection) -> Written:
        if any(stamp(file) != expected for file, expected in self.files.items()):
            return {}
        part = write_part(db, self.place, "rows", self.query, portable=self.is_output)
        return {"rows": replace(part, key="rec")}


def stamp(file: Path) -> Stamp:
    try:
        found = file.stat()
    except OSError:
        return None
    return found.st_size, int(found.st_mtime)
