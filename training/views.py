"""Labelled sets as users might have brought them: with columns missing, cut small, or spoilt."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.config import Config
from grouplink_core.layout import Layout
from grouplink_core.reading import read_records, read_truth
from grouplink_core.sites import SITES_STAGE
from grouplink_core.sql.database import connect, literal, literal_path, scalar
from training.manifest import LabelledSet, truth_of

FEWEST_ROWS = 20
MOST_ROWS = 30_000
"""A larger set is fitted on a sample of this size."""

_TABLES = (
    "records",
    "layout",
    "truth",
    "cleaned_records",
    "cleaned_places",
    "cleaned_values",
    "affiliation_parts",
    "copies",
)

_NO_WEBSITES = "DELETE FROM cleaned_values WHERE kind = 'domain';"
_NO_ADDRESSES = """
    UPDATE cleaned_places SET address = NULL, latitude = NULL, longitude = NULL;
    DELETE FROM cleaned_values WHERE kind = 'address';
"""
_NO_PLACES = "UPDATE cleaned_records SET location = NULL; DELETE FROM cleaned_places;"
_NO_TRADES = (
    "UPDATE cleaned_records SET category = NULL; DELETE FROM cleaned_values WHERE kind = 'phone';"
)
_WRONG_VALUES = """
    CREATE TEMP TABLE lots AS
    SELECT rec, row_number() OVER (ORDER BY md5('wrong' || record_id)) AS n,
        count(*) OVER () AS total FROM records;
    CREATE TEMP TABLE given AS
    SELECT taker.rec AS taker, donor.rec
    FROM lots taker JOIN lots donor ON donor.n = taker.total + 1 - taker.n
    WHERE taker.n <= 0.04 * taker.total;
    DELETE FROM cleaned_values WHERE rec IN (SELECT taker FROM given);
    INSERT INTO cleaned_values BY NAME
    SELECT * EXCLUDE (taker) REPLACE (taker AS rec) FROM cleaned_values JOIN given USING (rec);
    DROP TABLE lots; DROP TABLE given;
"""


def _only(kept: str) -> str:
    tables = ("cleaned_records", "cleaned_places", "cleaned_values", "affiliation_parts", "records")
    deletions = "".join(f"DELETE FROM {table} WHERE rec NOT IN (FROM chosen);" for table in tables)
    return f"""CREATE TEMP TABLE chosen AS {kept}; {deletions}
        DELETE FROM copies WHERE rec NOT IN (FROM chosen) OR lead NOT IN (FROM chosen);
        DELETE FROM truth WHERE record_id NOT IN (SELECT record_id FROM records);
        DROP TABLE chosen;"""


def _sample(rows: int) -> str:
    return _only(f"SELECT rec FROM records ORDER BY md5('{rows}' || record_id) LIMIT {rows}")


def _typed_table(seed: int) -> str:
    """Twenty random rows would hold no pair, so each comes with two others of its group."""
    return _only(
        f"""SELECT rec FROM (
            SELECT rec, md5('{seed}' || record_id) AS lot, min(lot) OVER mates AS first_lot
            FROM records JOIN truth USING (record_id) ANTI JOIN copies USING (rec)
            WINDOW mates AS (PARTITION BY coalesce("group", record_id))
            QUALIFY row_number() OVER (mates ORDER BY lot) <= 3)
        ORDER BY first_lot, lot LIMIT 20"""
    )


def _largest(place: str) -> str:
    placed = (
        f"SELECT rec, {place} AS place FROM cleaned_records LEFT JOIN cleaned_places USING (rec)"
    )
    return _only(
        f"""WITH placed AS ({placed}) SELECT rec FROM placed WHERE place = (
            SELECT place FROM placed WHERE place IS NOT NULL
            GROUP BY place ORDER BY count(*) DESC, place LIMIT 1)"""
    )


VIEWS = {
    "whole": "",
    "no websites": _NO_WEBSITES,
    "wrong values": _WRONG_VALUES,
    "no addresses": _NO_ADDRESSES,
    "names only": _NO_WEBSITES + _NO_TRADES + _NO_PLACES,
    "no knowledge": "",
    "2,000 rows": _sample(2000),
    "200 rows": _sample(200),
    "20 rows": _typed_table(1) + _NO_WEBSITES,
    "units only": "DELETE FROM affiliation_parts WHERE NOT opens;",
    "one region": _largest("location") + _NO_WEBSITES,
    "one town": _largest("city"),
}


def config_of(view: str) -> Config:
    return Config(knowledge=view != "no knowledge")


def prepare(one: LabelledSet, store: Path) -> None:
    """Read and clean a set into a database."""
    config = Config(preset=one.preset)
    with connect() as db:
        read_truth(db, truth_of(one.path))
        read_records(db, one.path, config)
        schemas.VALUE_FIXES.create(db)
        for stage in (CLEANED_VALUES_STAGE, SITES_STAGE):
            stage.run(db, config)
        _attach(db, store)
        for table in _TABLES:
            db.execute(f"CREATE OR REPLACE TABLE store.{table} AS FROM {table}")


def _attach(db: DuckDBPyConnection, store: Path, options: str = "") -> None:
    db.execute(f"ATTACH {literal(literal_path(store))} AS store {options}")


@contextmanager
def opened(
    store: Path, view: str = "whole", *, capped: bool = False
) -> Iterator[DuckDBPyConnection]:
    """A view of a prepared set, in memory."""
    with connect() as db:
        db.execute("SET threads = 1")  # each set has a process of its own
        _attach(db, store, "(READ_ONLY)")
        for table in _TABLES:
            db.execute(f"CREATE TABLE {table} AS FROM store.{table}")
        db.execute("DETACH store")
        for empty in (schemas.VALUE_FIXES, schemas.LINK_FIXES, *schemas.BRAND_TABLES):
            empty.create(db)
        if capped and scalar(db, "SELECT count(*) FROM records") > MOST_ROWS:
            db.execute(_sample(MOST_ROWS))
        if VIEWS[view]:
            db.execute(VIEWS[view])
        if Layout.load(db).preset == "companies":
            SITES_STAGE.run(db, Config())  # a sample may lack a spelling's lead
        yield db


def distinct_views(store: Path, views: Iterable[str]) -> list[str]:
    """Those of the views that differ for this set, and leave enough rows to learn from."""
    found: dict[object, str] = {}
    for view in views:
        with opened(store, view, capped=True) as db:
            if not found or scalar(db, "SELECT count(*) FROM records") >= FEWEST_ROWS:
                found.setdefault((_fingerprint(db), config_of(view).knowledge), view)
    return list(found.values())


def _fingerprint(db: DuckDBPyConnection) -> tuple[int, ...]:
    """Equal for two views of a set if one takes out only what the set never had."""
    return tuple(
        scalar(db, f"SELECT coalesce(sum(hash({table})), 0) FROM {table}")
        for table in ("cleaned_records", "cleaned_places", "cleaned_values", "affiliation_parts")
    )
