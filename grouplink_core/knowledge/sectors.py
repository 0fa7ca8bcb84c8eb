"""Broad sectors, such as eating or fuel, as the bits of a number."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from grouplink_core.text.folding import fold_text
from grouplink_core.text.word_files import listed_lines


class Sectors(NamedTuple):
    own: int = 0
    near: int = 0
    """Those, and the ones that such a business often has beside them."""


@cache
def sector_words() -> dict[str, Sectors]:
    text = "\n".join(listed_lines(__package__, "sectors.txt"))
    sections = re.findall(r"\[(\w+):(.*)\]([^[]*)", text)
    bits = {sector: 1 << place for place, (sector, _, _) in enumerate(sections)}
    found: dict[str, Sectors] = defaultdict(Sectors)
    for sector, others, words in sections:
        near = sum(bits[each] for each in (sector, *others.split()))
        for word in fold_text(words).split():
            found[word] = Sectors(found[word].own | bits[sector], found[word].near | near)
    return dict(found)


@cache
def sectors_of(category: str) -> Sectors:
    """The sectors that a category's words name.

    >>> sectors_of("amenity/fast_food").own & sectors_of("Pizzeria").own > 0
    True
    """
    own = near = 0
    for word in re.findall(r"[^\W_]+", fold_text(category)):
        found = sector_words().get(word, Sectors())
        own, near = own | found.own, near | found.near
    return Sectors(own, near)
