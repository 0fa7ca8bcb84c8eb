"""Linking a table in memory."""

import sys
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, cast

import pandas as pd
import pyarrow as pa

from grouplink_core.config import Config, memory_bytes
from grouplink_core.database import scratch_database
from grouplink_core.engine import run_stages
from grouplink_core.reading import parse_config, read_config, read_frame
from grouplink_core.reading.formats.frames import as_arrow, is_polars
from grouplink_core.schemas import OUR_COLUMNS
from grouplink_core.writing import output_names

Frame = TypeVar("Frame")


def link(
    frame: Frame, config: Config | Mapping[str, object] | str | PathLike[str] | None = None
) -> Frame:
    """Find each row's group, as `grouplink run` does for a file.

    `frame` is a pandas or polars frame or an Arrow table, and the result is of the same kind.
    `config` is a `Config`, a dict of the same shape, or the path of a YAML file. The result has
    the frame's index and order, with `record_id, group_id, group_name, group_size, role,
    similarity` before the frame's own columns. The frame is left as it is. A mistake in either
    argument raises `GrouplinkError`.

    >>> shops = pd.DataFrame({"name": ["Kiwi Cafe"] * 3 + ["Moa Books"]})
    >>> shops["website"] = ["kiwicafe.co.nz"] * 3 + [None]
    >>> link(shops).group_size.tolist()
    [3, 3, 3, 1]
    """
    if isinstance(config, str | PathLike):
        config = read_config(Path(config))
    elif not isinstance(config, Config):
        config = parse_config(config, "the configuration")
    rows = frame if isinstance(frame, pd.DataFrame) else as_arrow(frame)
    with scratch_database(memory_bytes(config.run)) as db:
        read_frame(db, rows, config)
        run_stages(db, config)
        query = f"SELECT {', '.join(OUR_COLUMNS)} FROM groups ORDER BY rec"
        ours = db.sql(query).to_arrow_table()
    return cast("Frame", _beside(ours, rows, frame))


def _beside(ours: Any, rows: Any, given: Any) -> Any:
    """Our columns and then the input's own, as the kind of table that was given."""
    if isinstance(given, pd.DataFrame):
        return _beside_pandas(ours.to_pandas(), given)
    names = [*ours.column_names, *output_names(rows.column_names)]
    table = pa.Table.from_arrays([*ours.columns, *rows.columns], names)
    if not is_polars(given):
        return table
    polars = sys.modules["polars"]
    if isinstance(given, polars.LazyFrame):
        return polars.from_arrow(table).lazy()
    own = given.rename(dict(zip(given.columns, names[ours.num_columns :], strict=True)))
    return polars.from_arrow(ours).hstack(own)


def _beside_pandas(ours: pd.DataFrame, frame: pd.DataFrame) -> pd.DataFrame:
    labels = list(frame.columns)
    names = output_names([str(label) for label in labels])
    labels = [old if new == str(old) else new for old, new in zip(labels, names, strict=True)]
    own = frame.reset_index(drop=True).set_axis(pd.Index(labels, tupleize_cols=False), axis=1)
    return pd.concat([ours, own], axis=1).set_axis(frame.index)
