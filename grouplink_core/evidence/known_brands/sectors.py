"""The words that tell a trade, each with its trades as the bits of a number."""

from collections import defaultdict
from functools import cache
from importlib.resources import files

import pyarrow as pa

from grouplink_core.text.folding import fold


@cache
def sector_words() -> pa.Table:
    """`own` is a word's trades, and `near` adds those that go with them."""
    text = files(__package__).joinpath("sectors.txt").read_text("utf-8")
    sections = [section.split("]") for section in text.split("\n[")[1:]]
    bits = {head.partition(":")[0]: 1 << place for place, (head, _) in enumerate(sections)}
    own: dict[str, int] = defaultdict(int)
    near: dict[str, int] = defaultdict(int)
    for head, body in sections:
        sector, *others = head.replace(":", " ").split()
        for folded in fold(pa.array(body.split())).to_pylist():
            word = folded.strip()
            own[word] |= bits[sector]
            near[word] |= sum(bits[each] for each in (sector, *others))
    return pa.table({"word": list(own), "own": list(own.values()), "near": list(near.values())})
