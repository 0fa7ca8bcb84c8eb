"""Linking a DataFrame."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import pandas as pd

from grouplink_core.config import Config, memory_bytes
from grouplink_core.database import scratch_database
from grouplink_core.engine import run_stages
from grouplink_core.reading import parse_config, read_config, read_frame
from grouplink_core.schemas import OUR_COLUMNS
from grouplink_core.writing import output_names


def link(
    frame: pd.DataFrame, config: Config | Mapping[str, object] | str | PathLike[str] | None = None
) -> pd.DataFrame:
    """Find each row's group, as `grouplink run` does for a file.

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
    with scratch_database(memory_bytes(config.run)) as db:
        read_frame(db, frame, config)
        run_stages(db, config)
        query = f"SELECT {', '.join(OUR_COLUMNS)} FROM groups ORDER BY rec"
        ours = db.sql(query).to_arrow_table().to_pandas()
    labels = list(frame.columns)
    names = output_names([str(label) for label in labels])
    labels = [old if new == str(old) else new for old, new in zip(labels, names, strict=True)]
    own = frame.reset_index(drop=True).set_axis(pd.Index(labels, tupleize_cols=False), axis=1)
    return pd.concat([ours, own], axis=1).set_axis(frame.index)
