"""The general word lists, in the form in which names are compared."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import VARCHAR

from grouplink_core.sql.functions import changed_where, sql_function
from grouplink_core.text.folding import fold
from grouplink_core.text.word_files import listed_lines

_WIDE = r"[^\x00-\x{7ff}]"
_LONG_WORD = 7
"""From this many letters, a word also counts as the end of a compound."""


@cache
def listed_words(name: str) -> list[str]:
    words = " ".join(listed_lines(__package__, f"words/{name}.txt")).split()
    return sorted({" ".join(word.split()) for word in fold(pa.array(words)).to_pylist()})


class _Remover:
    """Takes a list's words out of texts. One pattern for them all would cost ten times as much."""

    def __init__(self, name: str) -> None:
        self.words = set(listed_words(name))
        # Where a letter takes three bytes, words run together, and one word may hold spaces.
        wide = [word for word in self.words if len(word[0].encode()) > 2 and len(word) > 1]
        self.wide = re.compile(f"(?:{'|'.join(sorted(wide, key=lambda w: (-len(w), w)))})(?= |$)")
        self.unwanted = pa.array(["", *self.words])
        self.endings = pa.array({w[-_LONG_WORD:] for w in self.words if len(w) >= _LONG_WORD})

    def without(self, texts: pa.ChunkedArray) -> pa.Array:
        whole = texts.combine_chunks()
        is_wide = pc.match_substring_regex(whole, _WIDE)
        whole = changed_where(whole, is_wide, partial(self.wide.sub, ""))
        split = pc.split_pattern(whole, " ")
        is_kept = ~pc.is_in(split.values, self.unwanted).to_numpy(zero_copy_only=False)
        kept = split.values.filter(is_kept)
        is_compound = pc.is_in(pc.utf8_slice_codeunits(kept, -_LONG_WORD), self.endings)
        ends = np.append(0, is_kept.cumsum())[split.offsets.to_numpy()].astype(np.int32)
        heads = changed_where(kept, is_compound, self._head)
        return pc.binary_join(pa.ListArray.from_arrays(ends, heads), " ")

    def _head(self, word: str) -> str:
        cuts = range(1, len(word) - _LONG_WORD + 1)
        return next((word[:cut] for cut in cuts if word[cut:] in self.words), word)


@contextmanager
def word_functions(db: DuckDBPyConnection) -> Iterator[None]:
    """Hold `without_trades(text)` and `without_stock(text)`."""
    with (
        sql_function(db, "without_trades", _Remover("trades").without, [VARCHAR], VARCHAR),
        sql_function(db, "without_stock", _Remover("stock").without, [VARCHAR], VARCHAR),
    ):
        yield


@cache
def vocabulary() -> dict[str, object]:
    # Where a letter takes three bytes, words run together.
    endings = (w if len(w[0].encode()) > 2 else f"(?:^| ){w}" for w in listed_words("branches"))
    return {
        "trade_words": "|".join(listed_words("trades")),
        "branch_words": f"(?:{'|'.join(endings)})$",
    }
