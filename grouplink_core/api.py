"""Linking a DataFrame."""

import pandas as pd

from grouplink_core.config import Config
from grouplink_core.database import connect
from grouplink_core.engine import run_stages
from grouplink_core.reading import parse_config, read_frame
from grouplink_core.writing import output_query


def link(frame: pd.DataFrame, config: Config | dict[str, object] | None = None) -> pd.DataFrame:
    if not isinstance(config, Config):
        config = parse_config(config or {}, "the configuration")
    with connect() as db:
        read_frame(db, frame, config)
        run_stages(db, config)
        return db.execute(output_query(db)).df().set_axis(frame.index)
