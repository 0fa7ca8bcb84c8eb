"""A table as Parquet parts, and the SQL that reads all of it or one shard."""

import glob
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, replace

from duckdb import DuckDBPyConnection

from grouplink_core.sharding.place import Place
from grouplink_core.sql.database import PARQUET_FORMAT, column_types, literal, quote, scalar
from grouplink_core.sql.slicing import Split

_WORKING_FORMAT = f"{PARQUET_FORMAT}, PARQUET_VERSION v2"
"""Quicker to write and read, but not every program reads it."""


@dataclass(frozen=True)
class Parts:
    paths: tuple[str, ...]
    columns: tuple[str, ...]
    select: str
    """A query that gives the table from `parts`, which are the rows as they are stored."""
    key: str | None = None
    """If set, each part is the shard of that number."""
    is_exchanged: bool = False
    """Or else each part is sorted by a column `shard`, which has that number."""

    def whole(self) -> str:
        return self._query(self.paths, "true")

    def part(self, number: int) -> str:
        return self._query(self.paths[number : number + 1], "true")

    def shard(self, split: Split, key: str, number: int) -> str:
        if key != self.key:
            return f"FROM ({self.whole()}) WHERE {split.holds(key, number)}"
        if self.is_exchanged:
            return self._query(self.paths, f"shard = {number}")
        return self.part(number)

    def _query(self, paths: Sequence[str], condition: str) -> str:
        files = ", ".join(literal(glob.escape(path)) for path in paths)
        stored = f"FROM read_parquet([{files}], hive_partitioning = false) WHERE {condition}"
        return f"WITH parts AS NOT MATERIALIZED ({stored}) {self.select}"


def joined(parts: Sequence[Parts]) -> Parts:
    """One table of what each shard wrote, in the order of the shards."""
    key = parts[0].key if all(part.key for part in parts) else None
    return replace(parts[0], paths=tuple(path for part in parts for path in part.paths), key=key)


def write_part(
    db: DuckDBPyConnection, place: Place, name: str, query: str, *, portable: bool = False
) -> Parts:
    """Each attempt writes a file of its own, so what a dying worker leaves is never read."""
    types = column_types(db, f"({query})")
    # Parquet would round these to a float.
    wide = {column: kind for column, kind in types.items() if kind.id in ("hugeint", "uhugeint")}
    stored = ", ".join(f"{quote(c)}{'::VARCHAR' * (c in wide)} AS {quote(c)}" for c in types)
    read = ", ".join(
        f"{quote(c)}{f'::{wide[c]}' if c in wide else ''} AS {quote(c)}" for c in types
    )
    path = place.path(f"{name}-{uuid.uuid4().hex}.parquet")
    options = f"{PARQUET_FORMAT if portable else _WORKING_FORMAT}, USE_TMP_FILE false"
    db.execute(f"COPY (SELECT {stored} FROM ({query})) TO $1 ({options})", [path])
    return Parts((path,), tuple(types), f"SELECT {read} FROM parts")


def keyed(db: DuckDBPyConnection, part: Parts, split: Split, key: str, shard: int) -> Parts:
    """The part with its key, if a look shows that it is that shard: a query may rewrite its key."""
    if key not in part.columns:
        return part
    strays = f"FROM ({part.whole()}) WHERE ({split.holds(key, shard)}) IS NOT TRUE"
    return part if scalar(db, f"SELECT EXISTS ({strays})") else replace(part, key=key)
