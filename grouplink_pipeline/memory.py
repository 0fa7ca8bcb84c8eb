"""How much memory DuckDB may hold before it spills to disk."""

import os
from contextlib import suppress
from pathlib import Path

from pydantic import ByteSize, TypeAdapter, ValidationError

from grouplink_core.errors import GrouplinkError

# Python, Arrow and DuckDB's own bookkeeping come on top of the limit, and the machine has other
# work to do.
DEFAULT_SHARE = 1 / 3
SMALLEST_LIMIT = 10**6
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_bytes(limit: str | None) -> int:
    """The bytes that a limit such as `2GB` stands for, or the default for this machine."""
    if limit is None:
        return int(_machine_memory() * DEFAULT_SHARE)
    with suppress(ValidationError):
        if SMALLEST_LIMIT <= (size := TypeAdapter(ByteSize).validate_python(limit)) < 2**62:
            return int(size)
    raise GrouplinkError(
        f"{limit!r} is no memory limit. Give a size with its unit, such as 2GB or 500MB."
    )


def _machine_memory() -> int:
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return min(sizes)
