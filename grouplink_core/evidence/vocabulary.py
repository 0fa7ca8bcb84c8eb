"""The general word lists, in the form in which names are compared."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from unicodedata import normalize

import pyarrow as pa
from duckdb import DuckDBPyConnection
from duckdb.func import PythonUDFType
from duckdb.sqltypes import VARCHAR

from grouplink_core.folding import fold
from grouplink_core.word_files import listed_lines

_WIDE = re.compile("[^\\0-\u07ff]")
_LONG_WORD = 7
"""From this many letters, a word also counts as the end of a compound."""


@cache
def listed_words(name: str) -> list[str]:
    words = " ".join(listed_lines(__package__, f"words/{name}.txt")).split()
    folded = (normalize("NFC", word) for word in fold(pa.array(words)).to_pylist())
    return sorted({" ".join(word.split()) for word in folded})


class _Remover:
    """Takes a list's words out of texts. One pattern for them all would cost ten times as much."""

    def __init__(self, name: str) -> None:
        self.words = set(listed_words(name))
        # Where a letter takes three bytes, words run together, and one word may hold spaces.
        wide = [word for word in self.words if len(word[0].encode()) > 2 and len(word) > 1]
        self.wide = re.compile(f"(?:{'|'.join(sorted(wide, key=lambda w: (-len(w), w)))})(?= |$)")
        self.endings = {word[-_LONG_WORD:] for word in self.words if len(word) >= _LONG_WORD}

    def without(self, texts: pa.ChunkedArray) -> pa.Array:
        return pa.array([self._rest(text) for text in texts.to_pylist()], pa.string())

    def _rest(self, text: str) -> str:
        if not text.isascii() and _WIDE.search(text):
            text = self.wide.sub("", text)
        words, endings = self.words, self.endings
        return " ".join(
            [
                self._head(word) if word[-_LONG_WORD:] in endings else word
                for word in text.split()
                if word not in words
            ]
        )

    def _head(self, word: str) -> str:
        cuts = range(1, len(word) - _LONG_WORD + 1)
        return next((word[:cut] for cut in cuts if word[cut:] in self.words), word)


@contextmanager
def word_functions(db: DuckDBPyConnection) -> Iterator[None]:
    """Hold `without_trades(text)` and `without_stock(text)`."""
    lists = "trades", "stock"
    for name in lists:
        function = _Remover(name).without
        db.create_function(
            f"without_{name}", function, [VARCHAR], VARCHAR, type=PythonUDFType.ARROW
        )
    try:
        yield
    finally:
        for name in lists:
            db.remove_function(f"without_{name}")


@cache
def vocabulary() -> dict[str, object]:
    # Where a letter takes three bytes, words run together.
    endings = (w if len(w[0].encode()) > 2 else f"(?:^| ){w}" for w in listed_words("branches"))
    return {
        "trade_words": "|".join(listed_words("trades")),
        "branch_words": f"(?:{'|'.join(endings)})$",
    }
