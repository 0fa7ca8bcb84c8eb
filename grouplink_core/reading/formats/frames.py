"""pandas DataFrames."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.table import Loaded, Request, load_query, named
from grouplink_core.reading.headers import recognise

_ORIGIN = "The DataFrame"


def load_frame(db: DuckDBPyConnection, frame: pd.DataFrame, request: Request) -> Loaded:
    if not isinstance(frame, pd.DataFrame):
        raise GrouplinkError(
            f"Expected a pandas DataFrame, not {type(frame).__name__}. Read or convert it first."
        )
    headers = named(_ORIGIN, [_header(label) for label in frame.columns])
    cells = {stored: frame.iloc[:, place] for place, stored in enumerate(headers)}
    # After `set_index("id")` a column that is needed is in the index.
    parts = {}
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if label is not None and request.knows(name := _header(label)):
            is_usable = "id" not in recognise(name) or values.is_unique
            if is_usable and name not in headers.values():
                parts[f"c{len(cells)}"] = name
                cells[f"c{len(cells)}"] = pd.Series(
                    [_text(value) for value in values], dtype=object
                )
    if not headers:
        raise GrouplinkError(f"{_ORIGIN} has no columns. It needs at least one with names.")
    db.register("users_frame", pa.table({stored: _array(cell) for stored, cell in cells.items()}))
    try:
        load_query(db, _ORIGIN, request.table, "users_frame")
    finally:
        db.unregister("users_frame")
    return Loaded(_ORIGIN, headers, parts=parts)


def _header(label: object) -> str:
    return ".".join(filter(None, map(str, label))) if isinstance(label, tuple) else str(label)


def _array(column: "pd.Series[Any]") -> Any:
    """Arrow's form of a column, or its text if Arrow or DuckDB has no type for it."""
    try:
        array = pa.array(column, from_pandas=True)
        if pa.types.is_dictionary(array.type):
            array = array.cast(array.type.value_type)
        if _is_portable(array.type):
            return array
    except (pa.ArrowException, OverflowError, TypeError, ValueError):
        pass
    return pa.array([_text(value) for value in column], pa.large_string())


def _is_portable(kind: Any) -> bool:
    types = pa.types
    if (
        types.is_struct(kind)
        or types.is_list(kind)
        or types.is_large_list(kind)
        or types.is_map(kind)
    ):
        fields = [kind.field(place).type for place in range(kind.num_fields)]
        return bool(fields) and all(types.is_null(f) or _is_portable(f) for f in fields)
    return not (
        isinstance(kind, pa.BaseExtensionType)
        or types.is_null(kind)
        or types.is_float16(kind)
        or types.is_decimal256(kind)
    )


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
