"""Python functions that SQL calls on 2,048 rows at a time, and the bytes of the texts they get."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection
from duckdb.func import FunctionNullHandling, PythonUDFType
from duckdb.sqltypes import DuckDBPyType
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Places = NDArray[np.integer]


@contextmanager
def sql_function(
    db: DuckDBPyConnection,
    name: str,
    function: Callable[..., pa.Array],
    takes: list[Any] | None,
    gives: DuckDBPyType,
    *,
    sees_nulls: bool = False,
) -> Iterator[None]:
    """Hold a function of Arrow arrays, of any types if `takes` is None.

    Only one that `sees_nulls` may give any.
    """
    nulls = FunctionNullHandling.SPECIAL if sees_nulls else FunctionNullHandling.DEFAULT
    db.create_function(name, function, takes, gives, type=PythonUDFType.ARROW, null_handling=nulls)
    try:
        yield
    finally:
        db.remove_function(name)


def unpacked(texts: pa.Array | pa.ChunkedArray) -> tuple[Bytes, Places]:
    """The bytes of all texts in a row, and where each text starts and the last one ends.

    >>> unpacked(pa.array(["ab", None, "c"]))[1].tolist()
    [0, 2, 2, 3]
    """
    whole = texts.combine_chunks() if isinstance(texts, pa.ChunkedArray) else texts
    whole = whole if whole.type == pa.string() else whole.cast(pa.string())
    whole = whole.fill_null("") if whole.null_count else whole
    _, offsets, data = whole.buffers()
    ends = np.frombuffer(offsets, np.int32, len(whole) + 1, 4 * whole.offset)
    return np.frombuffer(data or b"", np.uint8)[ends[0] : ends[-1]], ends - ends[0]


def packed(data: Bytes, ends: Places) -> pa.StringArray:
    """The reverse of `unpacked`."""
    offsets = pa.py_buffer(ends.astype(np.int32))
    return pa.StringArray.from_buffers(len(ends) - 1, offsets, pa.py_buffer(data))


def changed_where(texts: pa.Array, where: pa.Array, change: Callable[[str], str]) -> pa.Array:
    """Take only the marked texts through Python, which keeps DuckDB's other threads waiting."""
    changed = list(map(change, texts.filter(where).to_pylist()))
    return pc.replace_with_mask(texts, where, pa.array(changed, texts.type)) if changed else texts
