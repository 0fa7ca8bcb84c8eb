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
    websites: Sequence[str] = ()
    countries: Sequence[str] = ()
    """ISO codes, or `US-TX` for a part of a country and `US-` for a part that has no code."""
    not_in: Sequence[str] = ()
    region: str | None = None
    """The one region of an input in which it was found."""
    trades: str | None = None
    parent: str | None = None


_LISTS = ("aliases", "minor_names", "websites", "countries", "not_in")
SCHEMA = pa.schema(
    {name: pa.list_(pa.string()) if name in _LISTS else pa.string() for name in Entry._fields}
)


class BrandList(NamedTuple):
    entries: list[Entry]
    generic: Sequence[str] = ()
    """Regular expressions for names that many unrelated businesses have."""
    is_index: bool = False
