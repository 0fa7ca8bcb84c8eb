"""Countries, however a file writes them."""

import re
from functools import cache

import pyarrow as pa

from grouplink_core.text.folding import fold
from grouplink_core.text.word_files import listed_lines

# English comes first, and nearly always answers.
_LANGUAGES = (
    "en de fr es pt it nl pl cs sk hu ro sv da nb fi tr el ru uk bg hr sl lt lv et ar he fa hi th"
    " vi id ja ko zh zh_Hant"
)


def country_codes(cells: list[str]) -> list[str | None]:
    """The ISO code of each country, given by a code of two or three signs or by a name.

    >>> country_codes(["br", "DEU", "Russia", "Côte d'Ivoire", "日本", "U.K.", "Narnia"])
    ['BR', 'DE', 'RU', 'CI', 'JP', 'GB', None]
    """
    return [_code(letters) if letters else None for letters in _letters(cells)]


def _code(letters: str) -> str | None:
    from phonenumbers import SUPPORTED_REGIONS

    if letters.upper() in SUPPORTED_REGIONS:
        return letters.upper()
    if code := _aliases().get(letters):
        return code
    names = (_names(language).get(letters) for language in _LANGUAGES.split())
    return next((code for code in names if code in SUPPORTED_REGIONS), None)


@cache
def _aliases() -> dict[str, str]:
    from babel.core import get_global

    codes = get_global("territory_aliases").items()
    known = {alias.lower(): now[0] for alias, now in codes if len(now) == 1 and now[0].isalpha()}
    for line in listed_lines(__package__, "countries.txt"):
        code, names = line.split(" ", 1)
        known.update(dict.fromkeys(_letters(names.split(",")), code))
    return known


@cache
def _names(language: str) -> dict[str, str]:
    from babel import Locale

    territories = Locale.parse(language).territories
    return dict(zip(_letters(list(territories.values())), territories, strict=True))


def _letters(names: list[str]) -> list[str]:
    folded = fold(pa.array(names, pa.string())).to_pylist()
    return [re.sub(r"\b(?:the|and|of)\b|[\W_]", "", name.replace("saint", "st")) for name in folded]
