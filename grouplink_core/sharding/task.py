"""One shard's work, which opens no file of the project, and the form in which tables travel."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from grouplink_core.config import Config
from grouplink_core.sql.database import connect
from grouplink_core.stage import Stage


@dataclass(frozen=True)
class Allowance:
    """What one task may use of the machine that it runs on."""

    threads: int
    memory_limit: str | None
    folder: str | None = None
    """Where to spill; by default the system's folder for temporary files."""


class Job(Protocol):
    def run(self, allowance: Allowance) -> Any: ...


@contextmanager
def task_database(allowance: Allowance) -> Iterator[DuckDBPyConnection]:
    with (
        tempfile.TemporaryDirectory(prefix="grouplink-", dir=allowance.folder) as spill,
        connect(memory_limit=allowance.memory_limit, spill=Path(spill)) as db,
    ):
        db.execute("SET threads = $1", [allowance.threads])
        yield db


@dataclass(frozen=True, repr=False)  # so that Dask's log of a failed task shows no records
class Task:
    stage: Stage
    config: Config
    tables: dict[str, bytes]

    def run(self, allowance: Allowance) -> dict[str, bytes]:
        """Run the stage in a database of its own, and return the tables that it wrote."""
        with task_database(allowance) as db:
            for name, packed in self.tables.items():
                db.from_arrow(unpack(packed)).create(name)
            self.stage.run_shard(db, self.config)
            return {table.name: pack(db.table(table.name)) for table in self.stage.writes}


def pack(relation: DuckDBPyRelation) -> bytes:
    """The rows as a compressed Arrow stream."""
    sink, options = pa.BufferOutputStream(), pa.ipc.IpcWriteOptions(compression="lz4")
    rows = relation.to_arrow_table()
    with pa.ipc.new_stream(sink, rows.schema, options=options) as stream:
        stream.write_table(rows)
    return bytes(sink.getvalue())


def unpack(packed: bytes) -> pa.Table:
    return pa.ipc.open_stream(packed).read_all()
