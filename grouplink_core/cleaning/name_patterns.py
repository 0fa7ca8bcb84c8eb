"""The patterns that `names.sql` applies, made from the lists of `words/names.toml`."""

import re
from collections.abc import Iterable
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from grouplink_core.cleaning.reference import name_words, word_list
from grouplink_core.cleaning.repairs import DAMAGE
from grouplink_core.text.folding import fold

_INITIAL = "([a-zа-яіїєα-ω])"
_SIGNS = " [:punct:]"
_SPACELESS = "[\u0e00-\u0e7f\uac00-\ud7a3]"  # Thai and Korean glue a legal form to the name

Phrase = tuple[str, ...]


@cache
def name_patterns() -> dict[str, str]:
    lists = {key: phrases(written) for key, written in name_words().items()}
    return {
        "damage": DAMAGE,
        "asides": "|".join([_owner(lists), _status(lists["statuses"]), _marked_form(lists)]),
        "dotted_initials": _initials(r"[.\-/]", '[ (),./:;"#*~-]'),
        "and": " and ",
        "spaced_initials": _initials(" ", " "),
        "legal_forms": _legal_forms(lists),
        "missing_name": _missing_name(lists),
    }


def phrases(written: list[str]) -> list[Phrase]:
    """The folded words of each, longest first, as a pattern takes the first choice that fits."""
    folded = fold(pa.array([each.replace("…", "_") for each in written]))
    split = pc.split_pattern_regex(folded, r"[^a-z0-9[:^ascii:]_]+").to_pylist()
    found = {tuple(word for word in words if word not in ("", "and")) for words in split} - {()}
    return sorted(found, key=lambda phrase: (-len("".join(phrase)), phrase))


def any_of(choices: Iterable[Iterable[str]], gap: str = " ?") -> str:
    return f"(?:{'|'.join(gap.join(words) for words in choices)})"


def _owner(lists: dict[str, list[Phrase]]) -> str:
    """All up to "DBA" or "trading as". Two letters, as in "t/a", need their stroke."""
    short = [phrase for phrase in lists["trading_as"] if len(phrase[0]) == 1 and len(phrase) == 2]
    long = [phrase for phrase in lists["trading_as"] if phrase not in short]
    return rf"^(?:.*[ ,(])?(?:{any_of(short, '/')}|{any_of(long, '[./ ]?')})[.:]? +(?:\b|\")"


def _status(statuses: list[Phrase]) -> str:
    every = any_of(statuses, " *")
    plain = any_of((phrase for phrase in statuses if len(phrase) > 1), " +")
    signs = f"[{_SIGNS}]*"
    opening = rf"^{signs}(?:{every} *(?:[*:)\]|!]|- | -)|{plain} ){signs}"
    after = rf"(?:[*:(\[|,]|- | -){signs}{every}| {plain}"
    closing = rf"(?:(?:{after})(?:[{_SIGNS}][{_SIGNS}\d]*)?)+$"
    return f"{opening}|{closing}"


def _marked_form(lists: dict[str, list[Phrase]]) -> str:
    """A legal form that only its dots or brackets tell from a word."""
    like_words = ["".join(phrase) for phrase in lists["forms_like_words"]]
    dotted = any_of(like_words, r"[./] ?")
    bracketed = any_of(lists["forms_in_brackets"], " *")
    return rf"(?: {dotted}|(?:,| -) *{any_of(like_words, '')})\.? *$|\( *{bracketed} *\)"


def _initials(gap: str, edge: str) -> str:
    """Two to seven lone letters. Its nine groups are the letters and what is on either side."""
    return f"(^|{edge}){_INITIAL}{gap}{_INITIAL}{f'(?:{gap}{_INITIAL})?' * 5}($|{edge})"


def _legal_forms(lists: dict[str, list[Phrase]]) -> str:
    anywhere, either = lists["forms_anywhere"], lists["forms_at_either_end"]
    like_words = {"".join(phrase) for phrase in lists["forms_like_words"]}
    closers = [phrase for phrase in lists["closing_forms"] if "".join(phrase) not in like_words]
    opening = lists["opening_forms"] + anywhere + either
    inner = any_of(anywhere + lists["forms_after_a_name"])
    glued = [phrase for phrase in anywhere if re.match(_SPACELESS, phrase[0])]
    return "|".join(
        [
            f"^(?:{any_of(opening)} )+",
            f"^(?:{inner}|{any_of(lists['opening_forms'])})$",
            f"(?: {inner}| {any_of(either + closers)})+$",
            f"(?: {inner})+ ",
            f" ?{any_of(glued)} ?",
        ]
    )


def _missing_name(lists: dict[str, list[Phrase]]) -> str:
    statuses = [phrase for phrase in lists["statuses"] if len(phrase) > 1]
    missing = lists["missing_names"] + phrases(word_list("placeholders")) + statuses
    whole = any_of(missing).replace("_ ?", "(?:.* )?").replace(" ?_", "(?: .*)?")
    return rf"{whole}(?: [a-z]| \d+)?|[a-z] [社氏]"
