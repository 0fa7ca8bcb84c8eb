"""What the words of a header hint at, in any of the languages of `header_words.txt`."""

import re
from collections.abc import Collection, Iterator
from functools import cache, lru_cache

from grouplink_core.text.folding import HAN, fold_text
from grouplink_core.text.word_files import titled_lines

UNKNOWN = "unknown"
"""The hint of a word that is in no list."""
LATER_LINE = "later line"
"""The hint of a header that is numbered from two up, as `address2` is."""

_LONGEST_HEADER = 200
_LONGEST_PHRASE = 4
_SHAPEFILE_HEADER = 10
"""A shapefile cuts its headers to this length."""
_UNSPACED = f"\u0e00-\u0e7f\u3040-\u30ff{HAN}\uac00-\ud7af"
_WORD = re.compile(rf"\d+|[{_UNSPACED}]+|[^\W\d_{_UNSPACED}]+")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_PATH = re.compile(r"(\S{4,})\.(\w{3,}|[xy])")
_LATER = {"2", "3", "4", "5", "two", "three", "four"}
# Two letters are a word inside a compound only if they are one of these.
_SHORT_PARTS = {"id", "no", "nr", "nm", "cd", "st", "br", "x", "y", "s"}


def words(text: str) -> list[str]:
    """A text's words and numbers, without case and accents."""
    return _WORD.findall(fold_text(text))


@lru_cache(maxsize=8192)
def hints(header: str, file: str = "header_words") -> frozenset[str]:
    """The lists that a header's words are in.

    >>> sorted(hints("PhysicalAddressCity")), sorted(hints("事業所の名称"))
    (['address', 'city'], ['business', 'name'])
    """
    if len(header) > _LONGEST_HEADER:
        return frozenset([UNKNOWN])
    if path := _PATH.fullmatch(header):
        # An object's own name counts only if it is known, and not that of a mere wrapper.
        outer = hints(path[1], file)
        inner = hints(path[2], file)
        return inner if inner and UNKNOWN in outer else inner | outer
    lists = word_lists(file)
    found: set[str] = {"code"} if "#" in header or "№" in header else set()
    rest = words(_HUMPS.sub(" ", header))
    while rest:
        spans = range(min(_LONGEST_PHRASE, len(rest)), 0, -1)
        span = next((n for n in spans if "".join(rest[:n]) in lists), 1)
        word, rest = "".join(rest[:span]), rest[span:]
        if word in _LATER:
            found.add(LATER_LINE)
        elif not word.isdigit() and word != "one":
            for part in _whole_cut(word, lists) or _known_parts(word, lists):
                found |= lists.get(part, {UNKNOWN})
    return frozenset(found - {"filler"})


def _whole_cut(word: str, lists: Collection[str]) -> list[str]:
    """The fewest known words that make up a compound, or none."""
    if word in lists:
        return [word]
    if len(word) == _SHAPEFILE_HEADER and (whole := [w for w in lists if w.startswith(word)]):
        return whole[:1]
    is_unspaced = bool(_IS_UNSPACED.match(word))
    cuts: dict[int, list[str]] = {0: []}
    for end in range(1, len(word) + 1):
        options = [
            [*before, part]
            for start, before in cuts.items()
            if (part := word[start:end]) in lists
            and (is_unspaced or len(part) > 2 or part in _SHORT_PARTS)
        ]
        if options:
            cuts[end] = min(options, key=len)
    cut = cuts.get(len(word), [])
    return cut if is_unspaced or any(len(part) > 1 for part in cut) else []


def _known_parts(word: str, lists: Collection[str]) -> Iterator[str]:
    """The known words in a compound that has an unknown one too."""
    yield ""
    if not _IS_UNSPACED.match(word):
        sizes = range(len(word) - 1, 3, -1)
        yield next((word[:n] for n in sizes if word[:n] in lists), "")
        yield next((word[-n:] for n in sizes if word[-n:] in lists), "")
        return
    while word:
        # A single character is a word only at the end, as "name" is.
        sizes = range(len(word), 1 if word[1:] else 0, -1)
        part = next((word[:n] for n in sizes if word[:n] in lists), "")
        yield part
        word = word[len(part) or 1 :]


@cache
def word_lists(name: str) -> dict[str, set[str]]:
    """Each entry of a file of lists, with the lists that it is in."""
    lists: dict[str, set[str]] = {}
    for title, line in titled_lines(__package__, f"{name}.txt"):
        for entry in filter(None, ("".join(words(entry)) for entry in line.split(","))):
            lists.setdefault(entry, set()).add(title)
    return lists
