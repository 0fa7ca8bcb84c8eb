"""Guarding text that a spreadsheet would run, in the CSV files that we write.

The guard is an apostrophe in front. Text that already looks guarded gets one more, so taking one
off always gives back what was written. The report's downloads follow the same rule.

>>> [guard(text) for text in ("=SUM(A1)", "'=SUM(A1)", "+44 20 7946 0000", "-1.5e-3", "'t Hoekje")]
["'=SUM(A1)", "''=SUM(A1)", '+44 20 7946 0000', '-1.5e-3', "'t Hoekje"]
>>> unguard("'=SUM(A1)")
'=SUM(A1)'
"""

import re

from grouplink_core.sql.database import literal

_SKIPPED = "' \t\r\n"
_SIGNS = "+\uff0b\uff0d-"  # East Asian spreadsheets run the full-width forms too
_STARTS = f"=@\uff1d\uff20{_SIGNS}"
_FORMULA = f"[{_SKIPPED}]*[{_STARTS}]"
_NUMBER_OR_PHONE = f"(?i)[{_SKIPPED}]*[{_SIGNS}][0-9 ().,;/%+-]*((e|x|ext[.]?) ?[+-]?[0-9]+)?"


def guard(text: str) -> str:
    return f"'{text}" if _is_formula(text) else text


def unguard(text: str) -> str:
    return text.removeprefix("'") if _is_formula(text) else text


def guard_sql(cell: str) -> str:
    """`guard` as an SQL expression on a text cell."""
    starts = f"regexp_matches({cell}, {literal('^' + _FORMULA)})"
    is_harmless = f"regexp_full_match({cell}, {literal(_NUMBER_OR_PHONE)})"
    return f"if({starts} AND NOT {is_harmless}, '''' || {cell}, {cell})"


def _is_formula(text: str) -> bool:
    return bool(re.match(_FORMULA, text)) and not re.fullmatch(_NUMBER_OR_PHONE, text)
