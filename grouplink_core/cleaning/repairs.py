"""Undoing what web pages, terminals and keyboards do to a name."""

import html
import re

import pyarrow as pa

_ENTITY = r"&(?:amp;)*#?[0-9A-Za-z]+;"
_COLOUR_CODE = r"(?:\x1b|\\033|\\e|\\x1b|\\u001b)\[[0-9;]*[A-Za-z]"
_TAG = r"</?(?:b|i|u|br|em|strong|span|p) ?/?>"
_MARKUP = f"{_COLOUR_CODE}|{_TAG}|_x000[9AD]_"  # the last is how workbooks write a line break

# Each alphabet's letters, then the letters of others that look like some of them, then those.
_ALPHABETS = (
    ("Ѐ-ӿ", "ABEËKMHOPCTXYIÏJaeëopcxyiïjk", "АВЕЁКМНОРСТХУІЇЈаеёорсхуіїјк"),
    ("Ά-ώ", "ABEZHIKMNOPTYXov", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧον"),
    (
        "A-Za-zÀ-ž",
        "АВЕКМНОРСТХУІЈЅаеорсхуіјѕкΑΒΕΖΗΙΚΜΝΟΡΤΥΧον",
        "ABEKMHOPCTXYIJSaeopcxyijskABEZHIKMNOPTYXov",
    ),
)
_LETTERS = "".join(own for own, _, _ in _ALPHABETS)


def _mixed_word(own: str, strangers: str) -> str:
    either = f"[{own}{strangers}]*"
    return f"{either}(?:[{own}][{strangers}]|[{strangers}][{own}]){either}"


_MIXED_WORD = "|".join(_mixed_word(own, strangers) for own, strangers, _ in _ALPHABETS)
DAMAGE = f"{_ENTITY}|{_MARKUP}|(?:^|[^{_LETTERS}])(?:{_MIXED_WORD})(?:$|[^{_LETTERS}])"
"""Matches each text that `repaired` would change."""


def repaired(texts: pa.ChunkedArray) -> pa.Array:
    """The texts without entities, markup, or words that mix two alphabets.

    >>> repaired(pa.chunked_array([["<b>Caf&eacute;</b> &amp;amp; Bar"]])).to_pylist()
    ['Café & Bar']
    """
    return pa.array(map(_repaired, texts.to_pylist()), pa.string())


def _repaired(text: str) -> str:
    text = re.sub(_ENTITY, lambda found: _unescaped(found[0]), text)
    text = re.sub(_MARKUP, lambda found: " " * bool(re.search("br|_x", found[0])), text)
    return re.sub(f"[{_LETTERS}]+", lambda word: _in_one_alphabet(word[0], text), text)


def _unescaped(entity: str) -> str:
    """A register in capitals also has its entities in capitals."""
    entity = re.sub("^&(?:amp;)+", "&", entity) if entity.count(";") > 1 else entity
    plain = html.unescape(entity)
    return html.unescape(entity.lower()).upper() if plain == entity and entity.isupper() else plain


def _in_one_alphabet(word: str, text: str) -> str:
    """Where two alphabets can spell a mixed word, the one that has more of the text does."""
    spellings = [
        (len(re.findall(f"[{own}]", text)), word.translate(str.maketrans(strangers, twins)))
        for own, strangers, twins in _ALPHABETS
        if re.fullmatch(_mixed_word(own, strangers), word)
    ]
    return max(spellings)[1] if spellings else word
