"""Cutting the tables that a stage reads into shards, each a smaller database of the same tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import ceil

from duckdb import DuckDBPyConnection

from grouplink_core.layout import Layout
from grouplink_core.schemas import RECORDS, Table
from grouplink_core.sql.database import quote, scalar
from grouplink_core.stage import Stage

SHARD_ROWS = 500_000
"""Rows over all of a shard's tables: seconds of work, in some tens of megabytes."""


@dataclass(frozen=True)
class Shards:
    count: int
    queries: dict[str, str]
    """For each table, the query for its rows in the shard `$shard`."""


def count_rows(stage: Stage, db: DuckDBPyConnection) -> int:
    return sum(scalar(db, f"SELECT count(*) FROM {table.name}") for table in _divided(stage, db))


@contextmanager
def cut(stage: Stage, db: DuckDBPyConnection, slots: int) -> Iterator[Shards]:
    """Shards of about one size, in whole rounds of `slots`. There is always at least one."""
    wanted = slots * ceil(max(count_rows(stage, db), 1) / (SHARD_ROWS * slots))
    divided = _divided(stage, db)
    whole = {table.name: f"FROM {table.name}" for table in stage.reads}
    if stage.survey:
        stage.survey.write(db)
        whole[stage.survey.table.name] = f"FROM {stage.survey.table.name}"
    try:
        shards = (_by_rec if stage.shard_by == "rec" else _by_block)(db, divided, wanted)
        yield Shards(shards.count, whole | shards.queries)
    finally:
        for name in ("blocks_of_shards", *(f"sorted_{table.name}" for table in divided)):
            db.execute(f"DROP TABLE IF EXISTS temp.{name}")


def _divided(stage: Stage, db: DuckDBPyConnection) -> list[Table]:
    return [table for table in stage.reads if stage.shard_by in db.table(table.name).columns]


def _keys(tables: list[Table], key: str) -> str:
    return " UNION ALL ".join(f"SELECT {key} FROM {table.name}" for table in tables)


def _by_rec(db: DuckDBPyConnection, tables: list[Table], wanted: int) -> Shards:
    """Ranges of rows, which DuckDB finds without a scan because records are stored in order."""
    end = scalar(db, f"SELECT coalesce(max(rec), 0) + 1 FROM ({_keys(tables, 'rec')})")
    width = ceil(end / wanted)
    queries = {
        table.name: f"SELECT {_columns(db, table)} FROM {table.name}"
        f" WHERE rec >= $shard::BIGINT * {width} AND rec < ($shard::BIGINT + 1) * {width}"
        for table in tables
    }
    return Shards(ceil(end / width), queries)


def _columns(db: DuckDBPyConnection, table: Table) -> str:
    """Of the user's columns, only those that link leave this machine, and as text."""
    if table is not RECORDS:
        return "*"
    used = [quote(column.stored) for column in Layout.load(db).columns if column.role != "none"]
    return ", ".join(["rec", "record_id", *(f"{name}::VARCHAR AS {name}" for name in used)])


def _by_block(db: DuckDBPyConnection, tables: list[Table], wanted: int) -> Shards:
    """Deal the blocks out by size, so that each shard gets its share of the hard ones.

    Each table is sorted by shard once, as a scan for each shard would take quadratic time.
    """
    db.execute(
        f"""CREATE TEMP TABLE blocks_of_shards AS
        SELECT block, (row_number() OVER (ORDER BY count(*) DESC, block) - 1) % $1 AS shard
        FROM ({_keys(tables, "block")}) GROUP BY block""",
        [wanted],
    )
    queries = {}
    for name in (table.name for table in tables):
        db.execute(
            f"""CREATE TEMP TABLE sorted_{name} AS
            FROM {name} JOIN blocks_of_shards USING (block) ORDER BY shard"""
        )
        queries[name] = f"SELECT * EXCLUDE (shard) FROM sorted_{name} WHERE shard = $shard"
    return Shards(scalar(db, "SELECT coalesce(max(shard), 0) + 1 FROM blocks_of_shards"), queries)
