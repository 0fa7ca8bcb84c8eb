"""Phones. SQL settles the forms that are plain from their length, and phonenumbers the rest."""

import re
from collections import Counter
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import VARCHAR

from grouplink_core import schemas
from grouplink_core.knowledge.countries import country_codes
from grouplink_core.layout import Layout
from grouplink_core.sql.database import copy_in, quote, run_script
from grouplink_core.sql.functions import packed, sql_function, unpacked

if TYPE_CHECKING:
    from phonenumbers import PhoneNumber

SAMPLE = 200
"""The numbers from which a file's country is told."""
_REMEMBERED = 200_000
"""The answers of phonenumbers that are kept, as a hotline stands on many rows."""
_LONG_NUMBERS = ("US", "RU", "BR", "CN", "IN", "MX", "BY")
"""Where numbers are often written with eleven digits or more and no 0 before them."""


def survey_phones(db: DuckDBPyConnection) -> None:
    """Write the country that the file's phones are from, for the rows that name none."""
    schemas.HOME_COUNTRY.create(db)
    layout = Layout.load(db)
    if not (phones := layout.meaning("phone", "fax")):
        return
    cell = "coalesce({})".format(", ".join(f"nullif({c.stored}::VARCHAR, '')" for c in phones))
    country = next((quote(c.stored) for c in layout.meaning("country")), "NULL")
    sample = db.execute(
        f"""SELECT {cell} AS cell, coalesce({country}::VARCHAR, '') AS country FROM records
        WHERE cell NOT NULL ORDER BY hash(cell), cell, country LIMIT {SAMPLE}"""
    ).fetchall()
    countries = country_codes([country for _, country in sample])
    cells = {cell for (cell, _), known in zip(sample, countries, strict=True) if not known}
    if home := home_country(cells, set(filter(None, countries))):
        db.execute("INSERT INTO home_country VALUES ($1)", [home])


def home_country(cells: set[str], named: set[str]) -> str | None:
    """The country in which most of the numbers with no `+` are good ones, if that matters.

    >>> home_country({"8 (495) 555-01-47", "8 (812) 555-01-48"}, set())
    'RU'
    """
    import phonenumbers

    national = [cell for cell in cells if "+" not in cell and len(re.findall(r"\d", cell)) > 5]
    abroad = filter(None, (_parse(cell, None) for cell in sorted(cells) if "+" in cell))
    codes = Counter(number.country_code or 0 for number in abroad).most_common(3)
    hinted = [phonenumbers.region_code_for_country_code(code) for code, _ in codes]
    hinted += sorted(named) if len(named) == 1 else []
    long = any(re.fullmatch(r"[1-9]\d{10,12}", re.sub(r"\D", "", cell)) for cell in national)

    def fit(country: str) -> float:
        numbers = list(filter(None, (_parse(cell, country) for cell in national)))
        valid = sum(map(phonenumbers.is_valid_number, numbers))
        possible = sum(map(phonenumbers.is_possible_number, numbers))
        return (2 * valid + possible) / len(national) + 0.5 * (country in hinted)

    known = phonenumbers.SUPPORTED_REGIONS
    candidates = [c for c in (*hinted, *_LONG_NUMBERS * long) if national and c in known]
    fits = {country: fit(country) for country in dict.fromkeys(candidates)}
    best = max(fits, key=fits.__getitem__, default=None)
    return best if best and fits[best] >= 1.5 else None


def clean_phones(db: DuckDBPyConnection, *, exchanges: bool, ignores: bool) -> None:
    """With `exchanges`, a number stands for its switchboard: colleagues differ in the last four."""
    written = db.execute(
        "SELECT DISTINCT country FROM dominant_cells WHERE kind = 'phone' AND country NOT NULL"
    ).fetchall()
    cells = [cell for (cell,) in written]
    copy_in(db, "countries", _texts(cell=cells, region=country_codes(cells)))
    copy_in(db, "dialling_plans", _dialling_plans())
    settle = lru_cache(_REMEMBERED)(_settle)

    def settled(doubts: pa.ChunkedArray) -> pa.Array:
        return pa.array(map(settle, doubts.to_pylist()), pa.string())

    with (
        sql_function(db, "digits_of", _digits, [VARCHAR], VARCHAR),
        sql_function(db, "settled", settled, [VARCHAR], VARCHAR, sees_nulls=True),
    ):
        for script in ("phones.sql", *["ignored_phones.sql"] * ignores, "phone_values.sql"):
            run_script(db, __package__, script, calling_codes=_calling_codes(), exchanges=exchanges)


def _digits(texts: pa.ChunkedArray) -> pa.Array:
    """Drops all else, at half the cost of doing so in SQL.

    >>> _digits(pa.array(["+1 (555) 01-47", "", "٣ é9"])).to_pylist()
    ['15550147', '', '9']
    """
    data, ends = unpacked(texts)
    kept = np.flatnonzero(data - ord("0") < 10)
    return packed(data.take(kept), kept.searchsorted(ends))


def _settle(doubt: str) -> str | None:
    """The national number for a doubt: a country, a sign and what was dialled.

    After `!` the number must have a possible length, and after `?` it must be a valid one.
    """
    import phonenumbers

    country, is_trusted, dialled = doubt[:2], doubt[2] == "!", doubt[3:]
    number = _parse(dialled, country)
    if number is None:
        return None
    national = str(number.national_number)
    if number.country_code == 52 and len(national) == 11 and national[0] == "1":
        return national[1:]  # Mexico has dropped the 1 before mobiles, and many files have not
    is_good = phonenumbers.is_possible_number if is_trusted else phonenumbers.is_valid_number
    return national if is_good(number) else None


def _parse(text: str, country: str | None) -> "PhoneNumber | None":
    import phonenumbers

    try:
        return phonenumbers.parse(text, country)
    except phonenumbers.NumberParseException:
        return None


@cache
def _calling_codes() -> str:
    """A pattern for the country code at the start of an international number."""
    from phonenumbers import COUNTRY_CODE_TO_REGION_CODE

    return f"^(?:{'|'.join(map(str, sorted(COUNTRY_CODE_TO_REGION_CODE)))})"


@cache
def _dialling_plans() -> pa.Table:
    from phonenumbers import SUPPORTED_REGIONS, PhoneMetadata

    plans = filter(None, map(PhoneMetadata.metadata_for_region, sorted(SUPPORTED_REGIONS)))
    return pa.Table.from_pylist(
        [
            {
                "region": plan.id,
                "code": str(plan.country_code),
                "trunk": plan.national_prefix,
                "exit": plan.international_prefix,
                "lengths": sum(1 << length for length in plan.general_desc.possible_length),
                "adds_digits": bool(plan.national_prefix_transform_rule),
            }
            for plan in plans
            if plan.general_desc
        ]
    )


def _texts(**columns: list[str] | list[str | None]) -> pa.Table:
    return pa.table({name: pa.array(cells, pa.string()) for name, cells in columns.items()})
