"""The result as the kind of table that was given: pandas, polars or Arrow."""

import sys
from typing import Any

import pandas as pd
import pyarrow as pa

from grouplink_core.writing.table import output_names


def like(table: Any, given: Any) -> Any:
    """An Arrow table as the kind of table that was given."""
    if isinstance(given, pd.DataFrame):
        return table.to_pandas()
    if not _is_polars(given):
        return table
    polars = sys.modules["polars"]
    converted = polars.from_arrow(table)
    return converted.lazy() if isinstance(given, polars.LazyFrame) else converted


def beside(ours: Any, rows: Any, given: Any, details: bool) -> Any:
    """Our columns and then the input's own, as the kind of table that was given."""
    if isinstance(given, pd.DataFrame):
        return _beside_pandas(ours.to_pandas(), given, details)
    names = [*ours.column_names, *output_names(rows.column_names, details=details)]
    table = pa.Table.from_arrays([*ours.columns, *rows.columns], names)
    if not _is_polars(given) or isinstance(given, sys.modules["polars"].LazyFrame):
        return like(table, given)
    own = given.rename(dict(zip(given.columns, names[ours.num_columns :], strict=True)))
    return like(ours, given).hstack(own)


def _beside_pandas(ours: pd.DataFrame, frame: pd.DataFrame, details: bool) -> pd.DataFrame:
    labels = list(frame.columns)
    names = output_names([str(label) for label in labels], details=details)
    labels = [old if new == str(old) else new for old, new in zip(labels, names, strict=True)]
    own = frame.reset_index(drop=True).set_axis(pd.Index(labels, tupleize_cols=False), axis=1)
    return pd.concat([ours, own], axis=1).set_axis(frame.index)


def _is_polars(given: object) -> bool:
    return type(given).__module__.startswith("polars.")
