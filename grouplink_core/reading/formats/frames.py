"""Tables in memory: pandas and polars frames, and Arrow."""

import sys
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.columns.headers import recognise
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.arrow import is_portable, read_arrow
from grouplink_core.reading.formats.joining import Joiner
from grouplink_core.reading.formats.table import Batches, Loaded, Request, text_column


def is_polars(frame: object) -> bool:
    polars = sys.modules.get("polars")
    return polars is not None and isinstance(frame, polars.DataFrame | polars.LazyFrame)


def as_arrow(frame: Any) -> Any:
    """The Arrow table of a polars frame, or of anything else that offers its rows as Arrow."""
    if is_polars(frame):
        return frame.lazy().collect().to_arrow()
    if isinstance(frame, pa.Table):
        return frame
    if hasattr(frame, "__arrow_c_stream__"):
        with suppress(pa.ArrowInvalid):  # a single column offers a stream too
            return pa.RecordBatchReader.from_stream(frame).read_all()
    raise GrouplinkError(
        f"Expected a pandas DataFrame, a polars frame or an Arrow table, not "
        f"{type(frame).__name__}. Read or convert it first."
    )


def load_frame(db: DuckDBPyConnection, frame: object, request: Request) -> Loaded:
    file = Loaded("The DataFrame")
    if isinstance(frame, pd.DataFrame):
        batches = _read_pandas(frame, request, file)
    else:
        table = as_arrow(frame)
        batches = read_arrow(table.schema, [table], file)
    joiner = Joiner(db, request.table, file.origin)
    joiner.add("", file, batches)
    return joiner.finish()


def _read_pandas(frame: pd.DataFrame, request: Request, file: Loaded) -> Batches:
    columns = [_array(column) for _, column in frame.items()]
    table = pa.table(columns, [_header(label) for label in frame.columns])
    *_, table = read_arrow(table.schema, [table], file)
    # After `set_index("id")` a column that is needed is in the index.
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if label is not None and request.knows(name := _header(label)):
            is_usable = "id" not in recognise(name) or values.is_unique
            if is_usable and name not in file.headers.values():
                file.parts[f"p{level}"] = name
                table = table.append_column(f"p{level}", text_column(list(map(_text, values))))
    yield table


def _header(label: object) -> str:
    return ".".join(filter(None, map(str, label))) if isinstance(label, tuple) else str(label)


def _array(column: "pd.Series[Any]") -> Any:
    """Arrow's form of a column, or its text if Arrow or DuckDB has no type for it."""
    try:
        array = pa.array(column, from_pandas=True)
        if pa.types.is_dictionary(array.type):
            array = array.cast(array.type.value_type)
        if is_portable(array.type):
            return array
    except (pa.ArrowException, OverflowError, TypeError, ValueError):
        pass
    return pa.array([_text(value) for value in column], pa.large_string())


def _text(value: Any) -> str | None:
    if isinstance(value, list | tuple | np.ndarray | set | frozenset):
        items = [text for item in value if (text := _text(item))]
        return ";".join(sorted(items) if isinstance(value, set | frozenset) else items)
    if pd.isna(value) is True:
        return None
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    data = value if isinstance(value, bytes) else str(value).encode("utf-8", "backslashreplace")
    return data.decode("utf-8", "backslashreplace")
