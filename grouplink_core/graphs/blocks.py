"""Reading a query's rows into Python one block at a time."""

from collections.abc import Iterator
from itertools import chain, groupby
from operator import itemgetter
from typing import Any

from duckdb import DuckDBPyConnection

FETCHED_ROWS = 50_000


def rows_by_block(result: DuckDBPyConnection) -> Iterator[Iterator[tuple[Any, ...]]]:
    """The rows must be in the order of their first column, which is the block."""
    rows = chain.from_iterable(iter(lambda: result.fetchmany(FETCHED_ROWS), []))
    return (block for _, block in groupby(rows, key=itemgetter(0)))
