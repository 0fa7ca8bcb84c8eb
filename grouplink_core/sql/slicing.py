"""Cutting tables by a key: into shards for a cluster, and into slices for one machine's memory."""

from collections.abc import Collection
from dataclasses import dataclass
from math import ceil

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import column_types, scalar

SHARD_RECORDS = 2_500_000
"""What a worker with some 4 GB links without spilling."""


@dataclass(frozen=True)
class Split:
    """How tables are cut: into ranges of `rec`, and by a hash of any other key."""

    count: int
    width: int

    @classmethod
    def of(cls, records: int, slots: int) -> "Split":
        count = slots * ceil(max(records, 1) / (SHARD_RECORDS * slots))
        return cls(count, ceil(max(records, 1) / count))

    def shard_of(self, key: str) -> str:
        return f"rec // {self.width}" if key == "rec" else f"hash({key}) % {self.count}"

    def holds(self, key: str, shard: int) -> str:
        """As a range, `rec` lets DuckDB pass over whole parts."""
        if key == "rec":
            return f"rec BETWEEN {shard * self.width} AND {(shard + 1) * self.width - 1}"
        return f"{self.shard_of(key)} = {shard}"


def slices(db: DuckDBPyConnection, names: Collection[str], key: str, count: int) -> list[str]:
    """For each slice, a WITH clause that hides the tables among `names` behind their part of it."""
    present = [name for (name,) in db.execute("SHOW TABLES").fetchall() if name in names]
    cut = [name for name in present if key in column_types(db, name)]
    last = max(scalar(db, f"SELECT max(rec) FROM {t}") or 0 for t in cut) if key == "rec" else 0
    split = Split(count, last // count + 1)

    def part(table: str, number: int) -> str:
        return f"{table} AS NOT MATERIALIZED (FROM {table} WHERE {split.holds(key, number)})"

    return [f"WITH {', '.join(part(table, number) for table in cut)}" for number in range(count)]
