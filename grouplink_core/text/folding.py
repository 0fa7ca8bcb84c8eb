r"""Folding text outside ASCII into the form that is compared.

Every sign in a folded text is in ASCII, so all else is a letter, a digit or a mark. A pattern can
then do without classes such as `\pL`, each of which takes DuckDB 2 ms to compile.
"""

import re
import sys
import unicodedata
from functools import cache, partial
from threading import Lock

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from grouplink_core.sql.functions import Places, changed_where, packed, unpacked

# Letters that Unicode does not decompose, and signs that it would decompose into letters.
_RESPELLED = {
    "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i",
    "ħ": "h", "ə": "e", "ς": "σ",
}  # fmt: skip
_DROPPED_SIGNS = "™℠´"
_RESPELLED |= dict.fromkeys("’‘ʼ", "'") | dict.fromkeys("«»„“”「」", '"') | {"−": "-"}
_SIGN_BY_CATEGORY = {"Pd": "-", "Ps": "(", "Pe": ")", "Zs": " ", "Zl": " ", "Zp": " "}
_ANY_SIGN = "~"

# Only these marks are accents. In Indic scripts, Thai and kana, a mark changes the word.
_ACCENT = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")

HAN = (
    "\u2e80-\u2fd5々〇\u3021-\u3029\u3038-\u303b\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufad9"
    "\U00020000-\U000323af"
)
r"""For a class of Python's `re`, which lacks the `\p{Han}` that SQL has."""

# Without spaces, a Han character stands as a word, and so does a run of one other script.
_HAN = re.compile(f"[{HAN}]")
_KANA = (
    "[\u30a1-\u30fa\u30fc-\u30ff\u31f0-\u31ff\u3099\u309a]+"
    "|[\u3041-\u3096\u309d-\u309f][\u3041-\u3096\u309d-\u309f\u3099\u309a]*"
)
_LATER_JAMO = re.compile("[\u1160-\u11ff]")

_IS_KANA, _MAY_JOIN = 1, 2
_composed = partial(unicodedata.normalize, "NFC")


def fold_text(text: str) -> str:
    """`fold` for a single text, and with no spaces added.

    >>> fold_text("Straße №５ 東京ｽﾄｱ")
    'strasse no5 東京ストア'
    """
    return text.lower() if text.isascii() else _composed("".join(map(_folded, text)))


@cache
def _folded(character: str) -> str:
    parts = "" if character in _DROPPED_SIGNS else unicodedata.normalize("NFKD", character)
    return _composed("".join(_plain(part) for each in parts for part in each.lower()))


def _plain(character: str) -> str:
    if _ACCENT.match(character):
        return ""
    if character.isascii() or character in _RESPELLED:
        return _RESPELLED.get(character, character)
    category = unicodedata.category(character)
    if category[0] in "PSZC" and not _HAN.match(character):
        return _SIGN_BY_CATEGORY.get(category, _ANY_SIGN)
    return str(int(character)) if category == "Nd" else character


def _traits(piece: str) -> int:
    """A mark, or a later letter of a Korean syllable, may join the character before it."""
    may_join = _LATER_JAMO.search(piece) or any(unicodedata.category(c)[0] == "M" for c in piece)
    return _IS_KANA * bool(re.search(_KANA, piece)) + _MAY_JOIN * bool(may_join)


class _Alphabet:
    """What each character that was met so far folds to. DuckDB's threads share it."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._places = np.zeros(sys.maxunicode + 1, np.int32)  # 0 for one that was not met
        self._known = pa.array([""]), np.zeros(1, np.uint8)

    def pieces(self, codes: NDArray[np.uint32]) -> tuple[pa.Array, NDArray[np.uint8]]:
        """The folded form of each character, and its traits."""
        places = self._places.take(codes)
        if not places.all():
            self._learn(np.unique(codes[places == 0]))
            places = self._places.take(codes)
        pieces, traits = self._known
        indices = pa.Array.from_buffers(pa.int32(), len(places), [None, pa.py_buffer(places)])
        return pc.take(pieces, indices, boundscheck=False), traits.take(places)

    def _learn(self, codes: NDArray[np.uint32]) -> None:
        new = [_HAN.sub(r" \g<0> ", _folded(chr(code))) for code in codes.tolist()]
        with self._lock:
            pieces, traits = self._known
            self._known = (
                pa.concat_arrays([pieces, pa.array(new, pa.string())]),
                np.append(traits, np.array([_traits(piece) for piece in new], np.uint8)),
            )
            self._places[codes] = len(pieces) + np.arange(len(new))  # last: readers take no lock


@cache
def _alphabet() -> _Alphabet:
    return _Alphabet()


def fold(text: pa.Array) -> pa.Array:
    """Lower case and NFC, with plain digits and signs, no accents, and Han characters as words.

    >>> fold(pa.array(["«Straße» №５", None, "", "東京ｽﾄｱ"])).to_pylist()
    ['"strasse" no5', None, '', ' 東  京  ストア ']
    """
    data, ends = unpacked(text)
    # The characters of all cells are looked up at once.
    codes = np.frombuffer(str(data.data, "utf-8").encode("utf-32-le"), np.uint32)
    pieces, traits = _alphabet().pieces(codes)
    letters, starts = unpacked(pieces)
    ends = np.append(0, pc.utf8_length(packed(data, ends)).to_numpy().cumsum())
    folded = packed(letters, starts.take(ends))
    if has_kana := _cells_with(traits & _IS_KANA, ends):
        spaced = pc.replace_substring_regex(folded.filter(has_kana), _KANA, r" \0 ")
        folded = pc.replace_with_mask(folded, has_kana, spaced)
    if may_join := _cells_with(traits & _MAY_JOIN, ends):
        folded = changed_where(folded, may_join, _composed)
    return pc.if_else(pc.is_valid(text), folded, None) if text.null_count else folded


def _cells_with(marked: NDArray[np.integer], ends: Places) -> pa.BooleanArray | None:
    """Which cells have a marked character, if any has."""
    places = np.flatnonzero(marked > 0)
    return pa.array(np.diff(places.searchsorted(ends)) > 0) if len(places) else None
