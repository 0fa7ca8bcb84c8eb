"""Folding text outside ASCII into the form that is compared."""

import re
import sys
import unicodedata
from functools import cache
from threading import Lock

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from grouplink_core.functions import Places, packed, unpacked

# Letters that Unicode does not decompose, and signs that it would decompose into letters.
_RESPELLED = {
    "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i",
    "ħ": "h", "ς": "σ",
}  # fmt: skip
_DROPPED_SIGNS = "™℠´"

# Only these marks are accents. In Indic scripts, Thai and kana, a mark changes the word.
_ACCENT = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")

# Without spaces, a Han character stands as a word, and so does a run of one other script.
_HAN = re.compile(
    "[\u2e80-\u2fd5々〇\u3021-\u3029\u3038-\u303b\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufad9"
    "\U00020000-\U000323af]"
)
_KANA = (
    "[\u30a1-\u30fa\u30fc-\u30ff\u31f0-\u31ff\u3099\u309a]+"
    "|[\u3041-\u3096\u309d-\u309f][\u3041-\u3096\u309d-\u309f\u3099\u309a]*"
)


def _folded(code: int) -> str:
    parts = "" if chr(code) in _DROPPED_SIGNS else unicodedata.normalize("NFKD", chr(code))
    return "".join(_plain(part) for each in parts for part in each.lower())


def _plain(character: str) -> str:
    if _ACCENT.match(character):
        return ""
    if _HAN.match(character):
        return f" {character} "
    return str(int(character)) if character.isdecimal() else _RESPELLED.get(character, character)


class _Alphabet:
    """What each character that was met so far folds to. DuckDB's threads share it."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._places = np.zeros(sys.maxunicode + 1, np.int32)  # 0 for one that was not met
        self._known = pa.array([""]), np.zeros(1, bool)

    def pieces(self, codes: NDArray[np.uint32]) -> tuple[pa.Array, Places]:
        """The folded form of each character, and the places of those that are kana."""
        places = self._places.take(codes)
        if not places.all():
            self._learn(np.unique(codes[places == 0]))
            places = self._places.take(codes)
        pieces, is_kana = self._known
        indices = pa.Array.from_buffers(pa.int32(), len(places), [None, pa.py_buffer(places)])
        return pc.take(pieces, indices, boundscheck=False), np.flatnonzero(is_kana.take(places))

    def _learn(self, codes: NDArray[np.uint32]) -> None:
        new = [_folded(code) for code in codes.tolist()]
        with self._lock:
            pieces, is_kana = self._known
            self._known = (
                pa.concat_arrays([pieces, pa.array(new, pa.string())]),
                np.append(is_kana, [bool(re.search(_KANA, piece)) for piece in new]),
            )
            self._places[codes] = len(pieces) + np.arange(len(new))  # last: readers take no lock


@cache
def _alphabet() -> _Alphabet:
    return _Alphabet()


def fold(text: pa.Array) -> pa.Array:
    """Lower case, plain widths and digits, no accents, and spaces in Chinese and Japanese.

    >>> fold(pa.array(["Straße №５", None, "", "東京ｽﾄｱ"])).to_pylist()
    ['strasse no5', None, '', ' 東  京  ストア ']
    """
    data, ends = unpacked(text)
    # The characters of all cells are looked up at once.
    codes = np.frombuffer(str(data.data, "utf-8").encode("utf-32-le"), np.uint32)
    pieces, kana = _alphabet().pieces(codes)
    letters, starts = unpacked(pieces)
    ends = np.append(0, pc.utf8_length(packed(data, ends)).to_numpy().cumsum())
    folded = packed(letters, starts.take(ends))
    if len(kana):
        has_kana = pa.array(np.diff(kana.searchsorted(ends)) > 0)
        spaced = pc.replace_substring_regex(folded.filter(has_kana), _KANA, r" \0 ")
        folded = pc.replace_with_mask(folded, has_kana, spaced)
    return pc.if_else(pc.is_valid(text), folded, None) if text.null_count else folded
