"""Cleaning lists of known brands as the records are cleaned, so that the two can be compared."""

import re

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.cleaning.domains import clean_domains
from grouplink_core.cleaning.stage import cleaning_text
from grouplink_core.sql.database import drop_temporary, run_script, scalar
from grouplink_core.text.folding import fold

# A class of characters stays as it is. Outside one, spaces and signs go, as they do in names.
_SIGNS = re.compile(r"(\[(?:\\.|[^]\\])*\]|\\[^s./-])|(?:\\[s./-]|[ '’&/-])[?*+]?")


def clean_brands(db: DuckDBPyConnection) -> None:
    """Fill the tables of known brands from the temporary tables `listed` and `listed_patterns`."""
    for table in schemas.BRAND_TABLES:
        table.create(db)
    with cleaning_text(db):
        run_script(db, __package__, "brands.sql")
    if scalar(db, "SELECT count(*) FROM dominant_cells"):
        # The websites go where the records' would, which is here a temporary table.
        db.execute(f"CREATE TEMP TABLE cleaned_values ({schemas.CLEANED_VALUES.columns}\n)")
        clean_domains(db)
        run_script(db, __package__, "brand_domains.sql")
    written = [pattern for (pattern,) in db.execute("FROM listed_patterns").fetchall()]
    if patterns := _usable(db, _as_compared(written)):
        db.execute("INSERT INTO generic_names VALUES ($1)", [_any_of(patterns)])
    drop_temporary(db)


def _as_compared(patterns: list[str]) -> list[str]:
    r"""Patterns for names as written, made into ones for cleaned names without their spaces.

    >>> _as_compared([r"^(the caf[eé]|tony's\s?pizza)$"])
    ['^((?:the)?caf[ee]|tonyspizza)$']
    """
    bare = [
        _SIGNS.sub(lambda found: found[1] or "", re.sub(r"(?<=[(|^])the ", "(?:the)?", pattern))
        for pattern in patterns
        if not re.search(r"\\[A-Z]", pattern)  # in lower case it would mean its opposite
    ]
    folded = fold(pa.array(bare, pa.string())).to_pylist()
    return [pattern.replace(" ", "") for pattern in folded]


def _usable(db: DuckDBPyConnection, patterns: list[str]) -> list[str]:
    """Those that DuckDB can run. They were written for JavaScript, which can also look ahead."""
    patterns = [pattern for pattern in patterns if not re.search(r"\(\?[=!<]", pattern)]
    try:
        scalar(db, "SELECT regexp_full_match('', $1)", _any_of(patterns))
    except duckdb.InvalidInputException:
        half = len(patterns) // 2
        return _usable(db, patterns[:half]) + _usable(db, patterns[half:]) if half else []
    return patterns


def _any_of(patterns: list[str]) -> str:
    return "|".join(f"(?:{pattern})" for pattern in patterns)
