"""What every kind of list is read into."""

from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa


class Entry(NamedTuple):
    """A brand as it is written. One brand may have several, for its countries or its trades."""

    brand_id: str
    name: str
    kind: str
    """The kind of its list: index, table or chains."""
    aliases: Sequence[str] = ()
    minor_names: Sequence[str] = ()
    """Names that count only in full, such as those of single branches."""
    generic_names: Sequence[str] = ()
    """Those of its names that unrelated businesses of its trade have too."""
    websites: Sequence[str] = ()
    countries: Sequence[str] = ()
    """ISO codes, or `US-TX` for a part of a country and `US-` for a part that has no code."""
    not_in: Sequence[str] = ()
    cells: Sequence[int] = ()
    """The squares of the map that it is limited to."""
    shops: int = 0
    """How many of its shops are on the map. The index counts from 50."""
    region: str | None = None
    """The one region of an input in which it was found."""
    trades: str | None = None
    parent: str | None = None


_NAMES = ("aliases", "minor_names", "generic_names", "websites", "countries", "not_in")
SCHEMA = pa.schema(
    {name: pa.list_(pa.string()) if name in _NAMES else pa.string() for name in Entry._fields}
    | {"cells": pa.list_(pa.int32()), "shops": pa.int32()}
)
