"""How much memory DuckDB may hold before it spills to disk, where the user has not said."""

import os
from contextlib import suppress
from pathlib import Path

# Python, Arrow and DuckDB's own bookkeeping come on top of the limit, and the machine has other
# work to do.
DEFAULT_SHARE = 1 / 3
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def default_memory() -> int:
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return int(min(sizes) * DEFAULT_SHARE)
