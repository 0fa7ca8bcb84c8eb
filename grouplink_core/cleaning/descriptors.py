"""Finding the merchant in what a bank wrote, such as "04/12 SQ *ACME 800-555-0147"."""

import re
from functools import cache

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.cleaning.reference import word_lists
from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script, scalar

_DAY, _MONTH = "(?:[0-2][0-9]|3[01])", "(?:0[1-9]|1[0-2])"
_MONTH_NAME = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_SHORT_DATE = f"(?:{_DAY}[./]{_MONTH}|{_MONTH}/{_DAY}|{_DAY} ?{_MONTH_NAME})"
_YEAR = r"(?:20)?\d\d"
_FULL_DATE = (
    rf"(?:\d\d?[./-]\d\d?[./-]{_YEAR}|20\d\d-\d\d-\d\d|{_DAY}[ -]?{_MONTH_NAME}[ -]?{_YEAR})"
)
_NUMBER = rf"(?:{_FULL_DATE}|{_SHORT_DATE}|#?[x*]*\d{{4,}})"
_RECEIPT = r"[a-zа-я#][a-zа-я#:./-]*\d{4,}"
_PHONE = r"\+?(?:\d[ .-])?\(?\d{3}\)?[ .-]\d{3}[ .-]?\d{4}\b"
# A code is one word with seven digits in a row, or with digits in two places among its letters.
_CODE = (
    r"[a-z]{0,3}\d{7,}[a-z0-9]*|[a-z]{1,4}\d+[a-z]+\d[a-z0-9]{3,}|[a-z]{1,4}\d{2,}[a-z]+\d+[a-z]*"
)


@cache
def _patterns() -> dict[str, str]:
    lists = word_lists("banks")
    kinds = lists["payment_kinds"]
    phrase = _any_of([kind for kind in kinds if " " in kind] + lists["wallets"])
    processor = rf"(?:[^*]{{2,12}}\* *)?{_any_of(lists['processors'])}[ _]*(?:\*+|: ) *"
    starless = _any_of(lists["starless"])
    # Two spaces are what is left of " *".
    marks = _any_of([each for each in lists["processors"] if len(each) <= 3])
    unstarred = rf"(?:{starless}[ _-]+|{marks}  +)"
    notes = (
        rf"(?:{_any_of(kinds)} +{_NUMBER}|{phrase}(?: +{_NUMBER})?|{_FULL_DATE}|{_PHONE})[ :/-]+"
    )
    reference = rf"[ /_-]+(?:{_PHONE}.*|(?:{_CODE}|{_FULL_DATE})(?: [a-z]{{2}})? *$)"
    parts = {
        "before": rf"(?i)^ *(?:{notes}|{processor}|{unstarred})+",
        "after": rf"(?i)(?:{reference})+|\B\d{{7,}}[a-z]? *$",
        # Seven or eight digits open the name of a numbered company.
        "serial": rf"(?i)^(?:{_SHORT_DATE}\.?|{_RECEIPT}|0\d{{3,5}}|\d{{9,}})[ -]+",
    }
    own_name = rf"(?i)^ *{starless}[ ,(]+{_any_of(lists['own_words'])}\b"
    return {**parts, "any_part": "|".join([*parts.values(), "[*:]"]), "own_name": own_name}


def _any_of(phrases: list[str]) -> str:
    longest_first = sorted(phrases, key=len, reverse=True)
    choices = "|".join(" ?".join(map(re.escape, each.split())) for each in longest_first)
    return f"(?:{choices})".replace("…", "[^*:]{2,20}")


def survey_descriptors(db: DuckDBPyConnection) -> None:
    """Write what the whole input shows of the words that open its names."""
    schemas.NAME_FRONTS.create(db)
    layout = Layout.load(db)
    if _find_descriptors(db, layout, f"SELECT {layout.name_sql} AS cell FROM records"):
        run_script(db, __package__, "fronts.sql")


def find_merchants(db: DuckDBPyConnection, layout: Layout, *, has_fixes: bool) -> None:
    """Create `merchants`: each descriptor of `cells`, and the part of it that is the name."""
    db.execute("CREATE TEMP TABLE merchants (written VARCHAR, merchant VARCHAR)")
    may_have_some = has_fixes or scalar(db, "SELECT count(*) FROM name_fronts")
    if may_have_some and _find_descriptors(db, layout, "SELECT name AS cell FROM cells"):
        run_script(db, __package__, "merchants.sql")


def _find_descriptors(db: DuckDBPyConnection, layout: Layout, names: str) -> bool:
    """Create `descriptors` from a query for names, and say whether there are any."""
    if layout.preset == "organisations":
        return False
    db.execute(f"CREATE OR REPLACE TEMP VIEW given AS {names}")
    run_script(db, __package__, "descriptors.sql", patterns=_patterns())
    return bool(scalar(db, "SELECT count(*) FROM descriptors"))
