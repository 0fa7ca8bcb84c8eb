"""What each word of an affiliation means, and which class of the grammar it is in."""

from collections.abc import Iterator
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from grouplink_core.text.folding import fold
from grouplink_core.text.word_files import titled_lines

_NOT_WORD = r"[^\pL\pN\pM]+|[ʻʼ]"


def look_up(tokens: pa.Array) -> pa.Table:
    """For each token as written: its `letter`, `meaning`, `initial`, and a place's `country`."""
    bare = pc.replace_substring_regex(tokens, _NOT_WORD, "")
    folded = _folded(bare)
    word = _evened(folded)
    entries, endings = _vocabulary()
    place = pc.coalesce(pc.index_in(bare, entries["word"]), pc.index_in(word, entries["word"]))
    known = entries.take(place).combine_chunks()

    def written(pattern: str) -> pa.Array:
        return pc.match_substring_regex(tokens, pattern)

    is_acronym = pc.match_substring_regex(bare, r"^\p{Lu}[\p{Lu}\d]{1,7}$")
    is_small_word = pc.is_in(known["letter"].chunk(0), pa.array(list("otasp")))
    guesses = [
        ("a", written(r"^[&+]")),
        ("-", pc.equal(word, "")),
        ("i", written(r"^(?:[A-HJ-TWYZ][^\pL\pN]*|[IVX]\. +)$")),
        ("X", pc.and_kleene(written(r"^\p{Lu}{2,4}(?:\PL|$)"), is_small_word)),
        (known["letter"].chunk(0), pc.is_valid(place)),
        ("n", written(r"\d{3}|^\pL\d\pL\b|^\d\pL\d\b|^\d\p{Lu}{2}\b")),
        ("d", written(r"^\d+(?:\pL|st|nd|rd|th)?\b")),
        *((letter, pc.match_substring_regex(folded, end)) for letter, end in endings.items()),
        ("X", is_acronym),
        ("e", written(r"\pL{5}\. ")),
    ]
    cases = pc.make_struct(*(holds for _, holds in guesses))
    letter = pc.case_when(cases, *(letter for letter, _ in guesses), "w")
    is_own = pc.is_in(letter, pa.array(["i", "X"]))
    meaning = pc.if_else(is_own, word, pc.coalesce(known["meaning"].chunk(0), word))
    return pa.table(
        {
            "letter": letter,
            "meaning": meaning,
            "initial": pc.utf8_slice_codeunits(word, 0, 1),
            "country": known["country"],
        }
    )


def calmed(tokens: pa.Array) -> pa.Array:
    """The tokens of a text in capitals, in which only the listed ones still count as acronyms."""
    entries, _ = _vocabulary()
    listed = entries.filter(pc.is_in(entries["letter"], pa.array(["H", "v"])))["word"]
    bare = pc.replace_substring_regex(tokens, _NOT_WORD, "")
    return pc.if_else(pc.is_in(bare, listed), tokens, pc.utf8_title(tokens))


def _folded(words: pa.Array) -> pa.Array:
    """A Korean syllable counts as its letters."""
    return pc.replace_substring(pc.utf8_normalize(fold(words), "NFD"), " ", "")


def _evened(words: pa.Array) -> pa.Array:
    """Without what writers vary: "ue" for "ü", doubled letters, a last "s". Acronyms are short."""
    even = pc.replace_substring_regex(words, r"([aou])e", r"\1")
    for letter in "bcdfglmnprstz":
        even = pc.replace_substring(even, letter * 2, letter)
    even = pc.replace_substring_regex(even, r"(log|nom|graph|iatr|metr)i[ae]$", r"\1y")
    even = pc.replace_substring_regex(even, r"s$", "")
    return pc.if_else(pc.greater_equal(pc.utf8_length(words), 6), even, words)


@cache
def _vocabulary() -> tuple[pa.Table, dict[str, str]]:
    """The listed words, and for some classes a pattern for the endings of others."""
    rows, endings = [], dict[str, list[str]]()
    for letter, country, meaning, word in _entries():
        if word.startswith("*"):
            endings.setdefault(letter, []).append(word[1:])
        else:
            rows.append((word, letter, meaning, country))
    words, letters, meanings, countries = zip(*rows, strict=True)
    cased = pa.array([word != word.lower() for word in words])
    compared = _compared(list(words))
    parts = pc.split_pattern(pa.array(meanings), " ")
    evened = pa.ListArray.from_arrays(parts.offsets, _compared(parts.values.to_pylist()))
    table = {
        "word": pc.if_else(cased, pa.array(words), compared),
        "letter": letters,
        "meaning": pc.binary_join(evened, " "),
        "country": pa.array(countries, pa.string()),
    }
    return pa.table(table), {
        letter: f"..(?:{'|'.join(_folded(pa.array(ends)).to_pylist())})$"
        for letter, ends in endings.items()
    }


def _compared(words: list[str]) -> pa.Array:
    return _evened(_folded(pc.replace_substring_regex(pa.array(words), _NOT_WORD, "")))


def _entries() -> Iterator[tuple[str, str | None, str, str]]:
    for name in ("terms.txt", "places.txt"):
        for title, line in titled_lines(__package__, name):
            letter, _, country = title.partition(" ")
            meaning, _, words = line.rpartition(": ")
            for word in words.split():
                meant = meaning or word
                yield letter, country or (meant if letter == "c" else None), meant, word
