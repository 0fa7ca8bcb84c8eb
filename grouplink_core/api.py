"""Linking a table in memory."""

import logging
import sys
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypeVar, cast, overload

import pandas as pd
import pyarrow as pa

from grouplink_core.config import Config, memory_bytes
from grouplink_core.engine import load_brands, run_stages, unused_brands
from grouplink_core.evidence import idle_settings
from grouplink_core.identity import identify_sites, list_chains
from grouplink_core.reading import doubts, parse_config, read_config, read_frame
from grouplink_core.reading.formats.frames import as_arrow, is_polars
from grouplink_core.sql.database import scratch_database
from grouplink_core.writing import our_columns, output_names, results_query

_LOG = logging.getLogger("grouplink")

Frame = TypeVar("Frame")
Settings = Config | Mapping[str, object] | str | PathLike[str] | None


@overload
def link(
    frame: Frame,
    config: Settings = None,
    *,
    details: bool = False,
    chains: Literal[False] = False,
    brands: object = None,
) -> Frame: ...
@overload
def link(
    frame: Frame,
    config: Settings = None,
    *,
    details: bool = False,
    chains: Literal[True],
    brands: object = None,
) -> tuple[Frame, Frame]: ...
def link(
    frame: Frame,
    config: Settings = None,
    *,
    details: bool = False,
    chains: bool = False,
    brands: object = None,
) -> Frame | tuple[Frame, Frame]:
    """Find each row's group, as `grouplink run` does for a file.

    `frame` is a pandas or polars frame or an Arrow table, and the result is of the same kind.
    `config` is a `Config`, a dict of the same shape, or the path of a YAML file. The result has
    the frame's index and order, with `record_id, group_id, group_name, group_size, role,
    similarity` before the frame's own columns. The frame is left as it is. A mistake in either
    argument raises `GrouplinkError`.

    `details` adds the columns of `--details`. With `chains` the result is a pair: those rows, and
    the table with one row for each group. `brands` adds to the setting of that name: the path of a
    list of known brands, a frame of them such as that table, or a list of these.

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
        if lists := _brand_lists(brands, config):
            load_brands(db, lists)
        layout = read_frame(db, rows, config)
        for line in idle_settings(config.evidence, layout.preset):
            _LOG.warning(line)
        run_stages(db, config)
        if layout.is_name_guessed:
            _LOG.warning(
                "A guess: %r is the name. The runner-up is %r. The setting `columns` changes it.",
                layout.names[0].name, layout.runner_up,
            )  # fmt: skip
        if warnings := doubts(db):
            _LOG.warning(" ".join(warnings))
        if lists and (reasons := unused_brands(layout.preset, config)):
            _LOG.warning("The known brands were not used. %s", *reasons)
        if details:
            identify_sites(db)
        query = results_query(our_columns(details=details), details=details)
        linked = cast("Frame", _beside(db.sql(query).to_arrow_table(), rows, frame, details))
        if not chains:
            return linked
        list_chains(db)
        return linked, cast("Frame", _like(db.table("chains").to_arrow_table(), frame))


def _brand_lists(given: object, config: Config) -> list[object]:
    lists = [] if given is None else given if isinstance(given, list | tuple) else [given]
    return [Path(e) if isinstance(e, str | PathLike) else e for e in (*lists, *config.brands)]


def _like(table: Any, given: Any) -> Any:
    """An Arrow table as the kind of table that was given."""
    if isinstance(given, pd.DataFrame):
        return table.to_pandas()
    if not is_polars(given):
        return table
    polars = sys.modules["polars"]
    converted = polars.from_arrow(table)
    return converted.lazy() if isinstance(given, polars.LazyFrame) else converted


def _beside(ours: Any, rows: Any, given: Any, details: bool) -> Any:
    """Our columns and then the input's own, as the kind of table that was given."""
    if isinstance(given, pd.DataFrame):
        return _beside_pandas(ours.to_pandas(), given, details)
    names = [*ours.column_names, *output_names(rows.column_names, details=details)]
    table = pa.Table.from_arrays([*ours.columns, *rows.columns], names)
    if not is_polars(given) or isinstance(given, sys.modules["polars"].LazyFrame):
        return _like(table, given)
    own = given.rename(dict(zip(given.columns, names[ours.num_columns :], strict=True)))
    return _like(ours, given).hstack(own)


def _beside_pandas(ours: pd.DataFrame, frame: pd.DataFrame, details: bool) -> pd.DataFrame:
    labels = list(frame.columns)
    names = output_names([str(label) for label in labels], details=details)
    labels = [old if new == str(old) else new for old, new in zip(labels, names, strict=True)]
    own = frame.reset_index(drop=True).set_axis(pd.Index(labels, tupleize_cols=False), axis=1)
    return pd.concat([ours, own], axis=1).set_axis(frame.index)
