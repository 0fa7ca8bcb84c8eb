"""The user's lists of known brands, as one more kind of tie. None of this runs without a list."""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.evidence.known_brands.sectors import sector_words
from grouplink_core.evidence.vocabulary import listed_words
from grouplink_core.knowledge.countries import country_codes
from grouplink_core.sql.database import copy_in, scalar

MATCHING = tuple(
    f"known_brands/{name}.sql" for name in ("mentions", "countries", "matches", "parents", "ties")
)
"""These follow `verdicts/ties.sql`, and hand on a `ties` of their own."""
RESULTS = ("known_brands/results.sql",)
"""Fills `brand_matches`, and adds the list to the reasons of the brands that it names."""


def has_known_brands(db: DuckDBPyConnection) -> bool:
    exists = scalar(db, "SELECT count(*) FROM duckdb_tables() WHERE table_name = 'brands'")
    return bool(exists and scalar(db, "SELECT count(*) FROM brands"))


def prepare_matching(db: DuckDBPyConnection) -> None:
    copy_in(db, "sector_words", sector_words())
    copy_in(db, "way_words", pa.table({"word": listed_words("ways")}))
    query = "SELECT DISTINCT country FROM cleaned_records WHERE country NOT NULL"
    cells = [cell for (cell,) in db.execute(query).fetchall()]
    columns = {"country": cells, "code": country_codes([cell.split(";")[0] for cell in cells])}
    copy_in(db, "country_cells", pa.table(columns, pa.schema(dict.fromkeys(columns, pa.string()))))
