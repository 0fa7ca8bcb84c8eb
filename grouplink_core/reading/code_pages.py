"""Telling a code page by how much each one's reading looks like words of its languages.

A cost is minus the logarithm of a chance, so costs add up and the least is the likeliest.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from math import log
from typing import Any, NamedTuple

import yaml

USUAL = "cp1252"
_SURE = 3.0
"""The lead that settles it: twenty to one."""
_SURE_OF_USUAL = 1.0
"""The usual page needs less, or a file with one "Café" would be refused."""
_PLAIN = 3.0
"""What an ASCII letter costs. In a large script, such a byte may be half a character."""
_NONSENSE = 16.0
_SIGN = 5.0
_HALF_WIDTH = 6.0
_STRANGE_LETTER = 13.0
_IN_ITS_PLACE, _OUT_OF_PLACE = -1.5, 4.0
_ODD_CASE = 5.0
_LOANWORD = 3.0
"""A word of another language of the page, or one with a letter that its language lacks."""
_ALIKE_WORDS = 2
_ACCENTS = 0.06
"""The share of accented letters, taken as the same in all languages: only those words are seen."""

_VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýāăąēėęěīįıőūůűų"
# Signs with a place: a degree or an ordinal after a figure, quotes and marks at a word's ends.
_SIGNS = re.compile(
    r"[\xa0’´–—€¢№·•…،؛׳״]|(?<!\w)[“„‘«»§¿¡©]|[”“»«®™°](?!\w)|^[£¥±½¼¾]$|^[a-z]?×$"
    r"|(?:^|(?<=^[NnDdMm])|(?<=km))[ºª°²³](?![a-z])"
)


class Guess(NamedTuple):
    pages: list[str]
    """The likeliest first. If there are several, the file does not settle it."""
    word: bytes
    """One on which the likeliest reading and the next differ."""


def guess_page(words: Sequence[bytes]) -> Guess:
    """`words` are distinct, and none of them is ASCII."""
    # Thousands of words like "Café", the same in the Latin pages, must not outvote one "Crème".
    is_alike = [word.decode(USUAL, "replace") == word.decode("cp1250", "replace") for word in words]
    share = min(1, _ALIKE_WORDS / max(sum(is_alike), 1))
    weights = [share if each else 1 for each in is_alike]
    readings: dict[tuple[str, ...], tuple[float, str]] = {}
    for page, (rarity, *languages) in _alphabets()["pages"].items():
        try:
            reading = tuple(word.decode(page) for word in words)
        except UnicodeError:
            continue
        scored = rarity + _cost(reading, weights, page, languages), page
        readings[reading] = min(readings.get(reading, scored), scored)
    (best, (cost, page)), (second, _), *_ = ranked = sorted(readings.items(), key=lambda r: r[1])
    needed = _SURE_OF_USUAL if page == USUAL else _SURE
    close = [other for _, (each, other) in ranked if each < cost + needed]
    differing = [word for word, a, b in zip(words, best, second, strict=True) if a != b]
    return Guess(close[:4], max(differing[:20], key=len))


def _cost(reading: Sequence[str], weights: list[float], page: str, names: list[str]) -> float:
    """A file has one main language, and any number of words from the page's others."""
    languages = list(map(_language, names))
    borrowing = _LOANWORD + (-1 if page == USUAL else 1)  # lists of all the world are in that one
    totals = [language.rarity for language in languages]
    for text, weight in zip(reading, weights, strict=True):
        rest, signs = _SIGNS.subn(" ", text)
        costs = [
            sum(each.cost(word, page) for word in re.findall(r"[^ @|_\[\]{}~^`]+", rest))
            for each in languages
        ]
        loan = borrowing + min(c + each.rarity for c, each in zip(costs, languages, strict=True))
        common = _SIGN * signs + _PLAIN * len(text.encode("ascii", "ignore"))
        totals = [
            total + weight * (common + min(c, loan)) for total, c in zip(totals, costs, strict=True)
        ]
    return min(totals)


@dataclass(frozen=True)
class _Language:
    rarity: float
    letters: dict[str, float]
    places: dict[str, re.Pattern[str]]
    lacks: frozenset[str]
    is_latin: bool
    leads: dict[int, float]
    """In a large script, the cost of a character by its first byte."""

    def cost(self, word: str, page: str) -> float:
        if self.leads:
            return self._cost_by_bytes(word, page)
        lower = "".join(letter if letter == "İ" else letter.lower() for letter in word)
        if word.isupper():  # whose capital serves both forms of the letter
            lower = re.sub("σ$", "ς", lower)
        cost = _LOANWORD * (not self.lacks.isdisjoint(lower))
        for place, letter in enumerate(lower):
            if letter.isascii():
                cost += 0 if self.is_latin else _ODD_CASE
                continue
            cost += self.letters.get(letter, _STRANGE_LETTER if letter.isalpha() else _NONSENSE)
            if pattern := self.places.get(letter):
                is_there = pattern.search(f"{lower[:place]}_{lower[place + 1 :]}")
                cost += _IN_ITS_PLACE if is_there else _OUT_OF_PLACE
        return cost + _case_cost(word) + _ODD_CASE * (len(word) == 1 and not self.is_latin)

    def _cost_by_bytes(self, word: str, page: str) -> float:
        cost = _ODD_CASE * len(re.findall(r"[a-z][^ -~]|[^ -~][a-z]", word))
        for character in word:
            first, *rest = character.encode(page)
            if rest:
                cost += self.leads.get(first, _NONSENSE - 2)
            elif first > 127:  # half-width kana
                cost += _HALF_WIDTH
        return cost


def _case_cost(word: str) -> float:
    """Names start with a capital, and have none after a small letter with an accent."""
    pairs = itertools.pairwise(word)
    flips = sum(
        a.islower() and b.isupper() and "ß" not in a and not (a + b).isascii() for a, b in pairs
    )
    is_mixed = (
        word[1:2].isupper() and not word.replace("ß", "").isupper() and not word[:2].isascii()
    )
    return _ODD_CASE * (flips + is_mixed) + (word[0].islower() and not word[0].isascii())


@cache
def _alphabets() -> Any:
    return yaml.safe_load(files(__package__).joinpath("alphabets.yaml").read_text("utf-8"))


@cache
def _language(name: str) -> _Language:
    given = _alphabets()[name]
    ranked = given.get("ranked", "")
    # Shares fall off along an alphabet by about as much in any language.
    fall = 4.5 / max(len(ranked), 1)
    letters = {letter: fall * place - log(fall) for place, letter in enumerate(ranked)}
    places = {}
    entries = {
        letter: str(entry).partition(" ") for letter, entry in given.get("letters", {}).items()
    }
    whole = 1000 if ranked else sum(float(entry[0]) for entry in entries.values()) / _ACCENTS
    for letter, (share, _, pattern) in entries.items():
        letters[letter] = -log(float(share) / whole)
        if pattern:
            spelt = pattern.replace("V", f"[{_VOWELS}]").replace("C", f"[^{_VOWELS}_]")
            places[letter] = re.compile(spelt)
    leads: dict[int, float] = {}
    for span, share in given.get("common", {}).items():
        first, last = bytes.fromhex(span.replace("-", ""))
        # A first byte starts some hundred characters, of which texts use a part.
        leads |= dict.fromkeys(range(first, last + 1), log(70 * (last + 1 - first) / share))
    lacks = frozenset(given.get("lacks", ""))
    return _Language(given.get("rarity", 0), letters, places, lacks, not ranked, leads)
