"""Folding text outside ASCII into the form that is compared."""

import unicodedata
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

# Letters that Unicode does not decompose, and signs that it would decompose into letters.
_RESPELLED = {
    "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i",
    "ħ": "h", "ς": "σ",
}  # fmt: skip
_DROPPED_SIGNS = "[™℠´]"

# Only these marks are accents. In Indic scripts, Thai and kana, a mark changes the word.
_ACCENTS = r"[\x{0300}-\x{036F}\x{0591}-\x{05C7}\x{064B}-\x{065F}]"

# Without spaces, a Han character stands as a word, and so does a run of one other script.
_UNSPACED = (
    r"(\p{Han}|[\p{Katakana}ー\x{3099}\x{309A}]+|\p{Hiragana}[\p{Hiragana}\x{3099}\x{309A}]*)"
)


def fold(text: pa.Array) -> pa.Array:
    """Lower case, plain widths and digits, no accents, and spaces in Chinese and Japanese."""
    text = pc.replace_substring_regex(text, _DROPPED_SIGNS, "")
    text = pc.utf8_lower(pc.utf8_normalize(text, "NFKD"))
    text = pc.replace_substring_regex(text, _ACCENTS, "")
    for letter, plain in _RESPELLED.items():
        text = pc.replace_substring(text, letter, plain)
    if pc.any(pc.match_substring_regex(text, r"[^\P{Nd}0-9]")).as_py():
        for digit, others in enumerate(_digits()):
            text = pc.replace_substring_regex(text, others, str(digit))
    return pc.replace_substring_regex(text, _UNSPACED, r" \1 ")


@cache
def _digits() -> list[str]:
    """For each digit, a pattern for how the scripts from Arabic to Cham write it."""
    zeros = [code for code in range(0x660, 0xAC00) if unicodedata.decimal(chr(code), None) == 0]
    return [f"[{''.join(chr(zero + digit) for zero in zeros)}]" for digit in range(10)]
