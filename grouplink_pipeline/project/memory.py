"""How much memory DuckDB may hold before it spills to disk, where the user has not said."""

from functools import cache

from grouplink_core.config import RunSettings, memory_bytes
from grouplink_core.sql.database import connect, scalar

# Python, Arrow and DuckDB's own bookkeeping come on top of the limit, and the machine has other
# work to do.
DEFAULT_SHARE = 1 / 3
_DUCKDB_SHARE = 0.8


@cache
def default_memory() -> int:
    """DuckDB knows what this process may use: its control group's limit, or the machine's."""
    with connect() as db:
        own = scalar(db, "SELECT current_setting('memory_limit')")
    limit = memory_bytes(RunSettings(memory_limit=own))
    assert limit is not None
    return int(limit / _DUCKDB_SHARE * DEFAULT_SHARE)
