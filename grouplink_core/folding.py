"""Folding text outside ASCII into the form that is compared."""

import re
import unicodedata

import pyarrow as pa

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
_KANA = re.compile(
    "[\u30a1-\u30fa\u30fc-\u30ff\u31f0-\u31ff\u3099\u309a]+"
    "|[\u3041-\u3096\u309d-\u309f][\u3041-\u3096\u309d-\u309f\u3099\u309a]*"
)


class _Foldings(dict[int, str]):
    """Each character is worked out once. Patterns over whole texts cost more."""

    def __missing__(self, code: int) -> str:
        parts = "" if chr(code) in _DROPPED_SIGNS else unicodedata.normalize("NFKD", chr(code))
        folded = self[code] = "".join(_plain(part) for each in parts for part in each.lower())
        return folded


def _plain(character: str) -> str:
    if _ACCENT.match(character):
        return ""
    if _HAN.match(character):
        return f" {character} "
    return str(int(character)) if character.isdecimal() else _RESPELLED.get(character, character)


_FOLDINGS = _Foldings()


def fold(text: pa.Array) -> pa.Array:
    """Lower case, plain widths and digits, no accents, and spaces in Chinese and Japanese."""
    cells = text.to_pylist()
    folded = {cell: _fold(cell) for cell in set(cells) if cell is not None}
    return pa.array(list(map(folded.get, cells)), pa.string())


def _fold(cell: str) -> str:
    cell = cell.translate(_FOLDINGS)
    return cell if cell.isascii() else _KANA.sub(_spaced, cell)


def _spaced(run: re.Match[str]) -> str:
    return f" {run[0]} "
