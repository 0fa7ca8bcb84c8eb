"""Folding text outside ASCII into the form that is compared."""

import re
import unicodedata
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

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


@cache
def _folded(code: int) -> str:
    parts = "" if chr(code) in _DROPPED_SIGNS else unicodedata.normalize("NFKD", chr(code))
    return "".join(_plain(part) for each in parts for part in each.lower())


def _plain(character: str) -> str:
    if _ACCENT.match(character):
        return ""
    if _HAN.match(character):
        return f" {character} "
    return str(int(character)) if character.isdecimal() else _RESPELLED.get(character, character)


def fold(text: pa.Array) -> pa.Array:
    """Lower case, plain widths and digits, no accents, and spaces in Chinese and Japanese.

    >>> fold(pa.array(["Straße №５", None, "", "東京ｽﾄｱ"])).to_pylist()
    ['strasse no5', None, '', ' 東  京  ストア ']
    """
    filled = pc.fill_null(text, "")
    # The characters of all cells are looked up at once, and each distinct one is worked out once.
    whole = "".join(filled.to_pylist()).encode("utf-32-le")
    codes = pa.array(np.frombuffer(whole, np.uint32)).dictionary_encode()
    pieces = [_folded(code) for code in codes.dictionary.to_pylist()]
    _, starts, letters = pa.array(pieces, pa.string()).take(codes.indices).buffers()
    ends = np.concatenate(([0], np.cumsum(pc.utf8_length(filled).to_numpy())))
    offsets = pa.py_buffer(np.frombuffer(starts, np.int32)[ends])
    folded = pa.StringArray.from_buffers(len(text), offsets, letters)
    if re.search(_KANA, "".join(pieces)):
        folded = pc.replace_substring_regex(folded, _KANA, r" \0 ")
    return pc.if_else(pc.is_valid(text), folded, None)
