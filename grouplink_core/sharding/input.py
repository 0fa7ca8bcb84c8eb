"""The queries by which workers read Parquet input, each a range of its rows."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import literal_path, scalar
from grouplink_core.sql.slicing import Split


def first_rows(db: DuckDBPyConnection, files: Sequence[Path]) -> list[int]:
    """The number of each file's first row, and then that of all rows."""
    query = "SELECT num_rows FROM parquet_file_metadata($1)"
    return [0, *accumulate(scalar(db, query, literal_path(file)) for file in files)]


def range_query(source: str, firsts: list[int], split: Split, shard: int) -> str:
    """The shard's rows of `source` in order, each with its place in the input as `rowid`."""
    low, high = shard * split.width, (shard + 1) * split.width - 1
    first, last = (min(bisect_right(firsts, row), len(firsts) - 1) - 1 for row in (low, high))
    within = f"file_index BETWEEN {first} AND {last}"
    if first == last:
        within += f" AND file_row_number BETWEEN {low - firsts[first]} AND {high - firsts[first]}"
    number = f"{firsts[first : last + 1]}[file_index::BIGINT - {first} + 1] + file_row_number"
    return f"""FROM (SELECT *, {number} AS rowid FROM {source} WHERE {within})
        WHERE rowid BETWEEN {low} AND {high}"""
