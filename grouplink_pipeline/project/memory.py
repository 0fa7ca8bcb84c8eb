"""How much memory DuckDB may hold before it spills to disk, where the user has not said."""

import os
from contextlib import suppress
from pathlib import Path

from pydantic import ByteSize, TypeAdapter

from grouplink_core.database import connect, scalar

# Python, Arrow and DuckDB's own bookkeeping come on top of the limit, and the machine has other
# work to do.
DEFAULT_SHARE = 1 / 3
_DUCKDB_SHARE = 0.8
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def default_memory() -> int:
    sizes = [_machine_memory()]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return int(min(sizes) * DEFAULT_SHARE)


def _machine_memory() -> int:
    if hasattr(os, "sysconf"):
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    # Windows has no sysconf, but DuckDB has asked it: its own default is a share of the memory.
    with connect() as db:
        default = scalar(db, "SELECT current_setting('memory_limit')")
    return int(TypeAdapter(ByteSize).validate_python(default) / _DUCKDB_SHARE)
