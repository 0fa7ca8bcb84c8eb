"""Turning what the machine or the user got wrong into the one error that users read."""

import errno
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from grouplink_core.errors import GrouplinkError, lack_of_space

# DuckDB swaps Ctrl-C, or a cancelling from the UI, for an error of its own.
_INTERRUPTED = re.compile(
    r"^Query interrupted$|^INTERRUPT |UDF: (KeyboardInterrupt|DagsterExecutionInterruptedError)"
)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raise `GrouplinkError` for trouble with memory or files. Bugs pass through unchanged."""
    try:
        yield
    except GrouplinkError:
        raise
    except Exception as error:
        if _INTERRUPTED.search(str(error)):
            raise KeyboardInterrupt from None
        if message := _describe(error):
            raise GrouplinkError(message) from error
        raise


def _describe(error: Exception) -> str | None:
    cause = str(error).partition("\n")[0]
    if words := lack_of_space(cause):
        folder = re.search(r"""["'](/[^"']*)/""", cause)
        where = f", in {folder[1]}" if folder else ""
        return (
            f"The disk is full or takes no more writes{where}: {words}.\n"
            "Free some space and run again."
        )
    if isinstance(error, MemoryError) or "Out of Memory Error" in cause:
        return (
            f"Not enough memory: {cause or 'the system gave no more'}\n"
            "Raise --memory-limit (run.memory_limit in the configuration), or run fewer "
            "snapshots at once."
        )
    # Commands that never load DuckDB cannot have met its errors.
    duckdb = sys.modules.get("duckdb")
    if (isinstance(error, OSError) and error.errno != errno.EPIPE) or (
        duckdb and isinstance(error, duckdb.IOException)
    ):
        return (
            f"A file could not be read or written: {cause}\n"
            "Check its path and permissions, and that no other program holds it open."
        )
    return None
