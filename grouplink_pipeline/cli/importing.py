"""Importing the heavy libraries, which a command does only once it knows that it needs them."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def importing() -> Iterator[None]:
    """Spare the garbage collector from searching their modules, now and for the whole run."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
