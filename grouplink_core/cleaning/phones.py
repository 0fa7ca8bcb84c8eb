"""Phones, as phonenumbers reads them.

It takes too long for every number of a large file. But what it takes off or puts on depends only on
a number's length and first digits, so it reads each distinct `head` once, with a made-up tail.
"""

import re
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import VARCHAR

from grouplink_core import schemas
from grouplink_core.knowledge.countries import country_codes
from grouplink_core.layout import Layout
from grouplink_core.sql.database import copy_in, quote, run_script, scalar
from grouplink_core.sql.functions import packed, sql_function, unpacked

if TYPE_CHECKING:
    from phonenumbers import PhoneNumber

SAMPLE = 200
"""The numbers from which a file's country is told."""
_TAIL = "234567"
"""No country's prefixes reach into the last six digits, unless a number is very short."""
_LONG_NUMBERS = ("US", "RU", "BR", "CN", "IN", "MX", "BY")
"""Where numbers are often written with eleven digits or more and no 0 before them."""
_COUNTRIES = pa.schema({"country": pa.string(), "region": pa.string()})
_HEADS = pa.schema(
    {
        "region": pa.string(),
        "head": pa.string(),
        "kept": pa.int64(),
        "national": pa.string(),
        "is_real": pa.bool_(),
    }
)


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
    copy_in(db, "countries", pa.table([cells, country_codes(cells)], schema=_COUNTRIES))
    with sql_function(db, "digits_of", _digits, [VARCHAR], VARCHAR):
        run_script(db, __package__, "phones.sql", tail=len(_TAIL))
    if ignores:
        run_script(db, __package__, "ignored_phones.sql")
    home = scalar(db, "SELECT max(region) FROM home_country")
    asked = db.execute("SELECT DISTINCT region, head, strlen(tail) FROM dialled").fetchall()
    rows = [(*each, *_read_head(home, *each)) for each in asked]
    copy_in(
        db, "heads", pa.table(list(zip(*rows, strict=True)) or [[]] * len(_HEADS), schema=_HEADS)
    )
    run_script(db, __package__, "phone_values.sql", exchanges=exchanges)


def _read_head(home: str | None, region: str | None, head: str, kept: int) -> tuple[str, bool]:
    """How the national number starts, and whether such numbers are known to exist.

    >>> _read_head("US", None, "+44020", 6), _read_head(None, "RU", "84951", 6)
    (('20', False), ('4951', True))
    """
    national, is_valid = _national(head + _TAIL[:kept], region or home)
    return national[: len(national) - kept], is_valid and bool(region or head.startswith("+"))


def _national(dialled: str, region: str | None) -> tuple[str, bool]:
    """The national number in the best reading of what was dialled, and whether it is valid."""
    from phonenumbers import is_possible_number, is_valid_number

    bare = dialled.lstrip("+0")
    is_abroad = dialled.startswith(("+", "00"))
    may_lack_plus = len(dialled) > 10 and dialled == bare  # a spreadsheet drops it
    at_home = _parse(dialled, region) if region and not dialled.startswith("+") else None
    abroad = _parse(f"+{bare}", None) if is_abroad or may_lack_plus else None
    readings = [number for number in (at_home, abroad) if number]
    valid = next(filter(is_valid_number, readings), None)
    best = valid or next(filter(is_possible_number, readings), abroad if is_abroad else None)
    if not best:
        return bare, False
    national = str(best.national_number)
    if best.country_code == 52 and len(national) == 11:
        national = national.removeprefix("1")  # Mexico has dropped the 1 before mobiles
    return national, bool(valid)


def _digits(texts: pa.ChunkedArray) -> pa.Array:
    """Drops all else, at half the cost of doing so in SQL.

    >>> _digits(pa.array(["+1 (555) 01-47", "", "٣ é9"])).to_pylist()
    ['15550147', '', '9']
    """
    data, ends = unpacked(texts)
    kept = np.flatnonzero(data - ord("0") < 10)
    return packed(data.take(kept), kept.searchsorted(ends))


def _parse(text: str, country: str | None) -> "PhoneNumber | None":
    import phonenumbers

    try:
        return phonenumbers.parse(text, country)
    except phonenumbers.NumberParseException:
        return None
