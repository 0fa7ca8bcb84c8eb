"""What a cell looks like, in any language: a phone, a street, a date, a code."""

import re
import unicodedata
from typing import Literal

from grouplink_core.columns.words import word_lists, words

Look = Literal[
    "url", "email", "point", "date", "decimal", "integer", "phone", "angle", "code", "flag",
    "nested", "street", "prose", "text",
]  # fmt: skip

_GAPS = {"", "na", "n/a", "n.a.", "nan", "null", "none", "<null>", "#n/a", "\\n", "[]", "{}"}
_LEDGER_NEGATIVE = re.compile(r"\((\d+[.,]\d+)\)$|(\d+[.,]\d+)-$")
_LONGEST_NAME = 150
_NUMBER = r"[-+]?\d{1,3}[.,]\d{2,}"
_PAIR = r"(?:{0}\.\d+(?: ?[,;] ?| ){0}\.\d+|{0},\d+(?: ?; ?|,? ){0},\d+)".format(r"[-+]?\d{1,3}")
_HOST = r"(?:[\w-]+\.)+[^\W\d_]{2,}"
# The first that fits is the cell's look.
_FORMS: dict[Look, str] = {
    "integer": r"[-+]?\d+(?:\.0)?$",
    "date": r"(?:(?:19|20)\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)?\d\d)(?:$|[ T])"
    r"|(?:19|20)\d\d[-/][01]?\d$|\d\d?[- ]?[a-z]{3}[- ]?\d{2,4}(?:$|[-: ]\d)|.{0,12}\b\d\d?:\d\d"
    r"|\w{0,2}\d+年\d+月|[a-z]{3,10}\.? (?:\d\d?, \d{4}|20[0-3]\d$)",
    "decimal": r"[-+$€£]?\d*[.,]\d+(?:e[-+]?\d+)?%?$",
    "angle": r"[NSEW]? ?-?\d{1,3}(?:[.,]\d+)? ?"
    r"(?:[°º][\d .,'\"′″’”]*[NSEWO]?|(?<=\.\d{3})\d* ?[NSEW])$",
    "point": r"(?:SRID=\d+;)?(?:MULTI)?(?:POINT|POLYGON|LINESTRING) ?Z?M? ?\("
    rf"|(?:c?\(|\[)? ?{_PAIR}(?:[ ,;]+[-\d.]+){{0,2}} ?[)\]]?$"
    r"|(?:-?[\d.]+ ?°[\d .'\"′″’”]*[NSEWO]?[,; ]*){2}$"
    r"|\{.*(?:coordinates|\blat(?:itude)?)['\"]? ?:|0[01]0[0-6]0000[02]0[0-9a-f]{32,}$",
    "phone": r"(?:tel\W{0,2})?(?=(?:\D{0,3}\d){7})[+(]{0,2}\d[\d ()./\-‐–−ー]{5,22}"
    r"(?:$|[;,|]| ?(?:x|ext|доб)\.? ?\d)",
    "email": rf"(?:mailto:)?[^\s@/]+@{_HOST}",
    "url": r"(?:\[['\"])?(?:https?:/|www\.)"
    r"|(?:[\w-]+\.)+(?!csv|xls|txt|json)(?-i:[a-z]{2,})(?:$|[/;])",
    "nested": r"\{|\[[\[{'\"]",
    "code": r"(?=[^\d]*\d)(?:[a-z]{0,4}[-_/ .:#]?\d[-\w/.:]*(?<![a-z]{4})|[0-9a-f-]{16,}"
    r"|[a-z]{1,2}\d[a-z\d]? \d[a-z][a-z\d]|\d{4} [a-z]{2}|[a-z]+[/_:]\d+|(?-i:[\w-]{20,}))$",
}
_PATTERNS = {
    look: re.compile(form, re.IGNORECASE | (re.ASCII if look == "code" else 0))
    for look, form in _FORMS.items()
}
_STREET_ENDING = re.compile(
    r"\w{3}(?:strasse|str|weg|platz|allee|gasse|straat|laan|plein|gracht|gatan|vagen|veien|vej"
    r"|gade|katu|tie)\b"
)
_UNSPACED_STREET = re.compile(
    r"丁目|\d番地?|\d[号號]|[市区町村郡].*\d[-−ー‐]\d|[路街道巷].{0,6}\d"
    r"|[로길] ?\d|[동리가] \d|ถนน|ซอย|หมู่"
)
_NUMBERED_STREET = re.compile(
    r"\d+[a-z]?,? \D{3}|\D{4,}[ ,]\d{1,4} ?[a-z]?(?:$|[,/])", re.IGNORECASE
)

POSTCODE = re.compile(
    r"(?:〒 ?|[A-Z]{1,2}-)?(?:\d{3,8}(?:\.0)?|\d{5}[- ]\d{3,4}|\d{2,4}[- ]\d{2,4}"
    r"|\d\d?[.,]\d{3}(?:-\d{3})?"
    r"|\d{4} ?[A-Z]{2}|[A-Z]{1,2}\d[A-Z\d]?(?: ?\d[A-Z]{2})?|[A-Z]\d[A-Z] ?\d[A-Z]\d"
    r"|[A-Z]\d\d ?[A-Z\d]{4}|[A-Z]\d{4}(?:[A-Z]{3})?)-?$",
    re.IGNORECASE,
)
PLAIN_POSTCODE = re.compile(
    r"(?:〒.*|\d{5}-\d{3,4}|\d{3}-\d{4}|\d{4} ?[A-Z]{2}|[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}"
    r"|[A-Z]\d[A-Z] ?\d[A-Z]\d)$"
)
"""The forms that hardly anything but a postcode has."""
HOUSE_NUMBER = re.compile(r"\d{1,5}(?:\.0)?(?:\W{0,3}\w{1,4}){0,2}$|s/?n$", re.IGNORECASE)
MAP_OR_PICTURE = re.compile(
    r"//(?:maps?\.(?:google|app|apple|naver|kakao|baidu)\.|(?:www\.)?(?:google\.[a-z.]+|goo\.gl|bing\.com"
    r"|yandex\.\w+)/maps|(?:www\.)?(?:openstreetmap\.org|osm\.org|waze\.com))"
    r"|\.(?:jpe?g|png|gif|svg|webp|pdf)(?:$|\?)",
    re.IGNORECASE,
)
POINT_IN_TEXT = re.compile(rf"\({_NUMBER}, ?{_NUMBER}\)\s*$")


def tidy(cell: str | None) -> str:
    """A cell with plain spaces and digits. A word for "no value" is empty."""
    text = " ".join((cell or "").split())
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("″", '"'))
        text = text.replace("−", "-")
    if ledger := _LEDGER_NEGATIVE.match(text):
        return f"-{ledger[1] or ledger[2]}"
    return "" if text.lower() in _GAPS or not text.strip("-?.*_/") else text


def look(cell: str) -> Look:
    """The look of a tidy cell that is not empty.

    >>> look("12 High St"), look("+44 20 7946 0958"), look("Kiwi Cafe")
    ('street', 'phone', 'text')
    """
    if not cell.replace(" ", "").isalpha():
        for found, pattern in _PATTERNS.items():
            if pattern.match(cell):
                return found
        if is_street(cell) and any(map(str.isdigit, cell)):
            return "street"
    if len(cell) <= 5 and "flag" in word_lists("value_words").get(cell.lower(), ()):
        return "flag"
    return "prose" if len(cell) > _LONGEST_NAME else "text"


def is_street(cell: str) -> bool:
    """Whether a cell has a word for a street, with or without a number."""
    found = words(cell[:_LONGEST_NAME])
    return bool(
        (len(found) > 1 and has_word(found, "street"))
        or _STREET_ENDING.search(" ".join(found))
        or _UNSPACED_STREET.search(cell)
    )


def is_numbered(cell: str) -> bool:
    """Whether a cell is words with a number at one end, as a street is in any language."""
    return bool(_NUMBERED_STREET.match(cell))


def has_word(found: list[str], kind: str) -> bool:
    lists = word_lists("value_words")
    return any(kind in lists.get(word, ()) for word in found)
