"""The general word lists, in the form in which names are compared."""

from functools import cache
from importlib.resources import files
from unicodedata import normalize

import pyarrow as pa

from grouplink_core.folding import fold


@cache
def _words(name: str) -> list[str]:
    lines = files(__package__).joinpath("words", f"{name}.txt").read_text("utf-8").splitlines()
    words = [word for line in lines if not line.startswith("#") for word in line.split()]
    folded = (normalize("NFC", word) for word in fold(pa.array(words)).to_pylist())
    return sorted({" ".join(word.split()) for word in folded})


def _pattern(words: list[str]) -> str:
    """Matches in a text whose spaces are doubled, so that each word has its own on both sides."""
    return f"(?:{'|'.join(_start(word) + word.replace(' ', '  ') for word in words)}) "


def _start(word: str) -> str:
    """A long word, or one of a script without spaces, also counts as the end of a compound."""
    return " ?" if len(word) > 6 or len(word.encode()) > 2.5 * len(word) > 4 else " "


@cache
def vocabulary() -> dict[str, object]:
    # Where a letter takes three bytes, words run together.
    endings = (w if len(w[0].encode()) > 2 else f"(?:^| ){w}" for w in _words("branches"))
    return {
        "trade_words": "|".join(_words("trades")),
        "trade_pattern": _pattern(_words("trades")),
        "stock_pattern": _pattern(_words("stock")),
        "branch_words": f"(?:{'|'.join(endings)})$",
    }
