"""The stage that cleans every cell of the columns in use."""

from collections.abc import Iterator
from contextlib import contextmanager

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import VARCHAR

from grouplink_core import schemas
from grouplink_core.cleaning import reference
from grouplink_core.cleaning.affiliations import clean_affiliations
from grouplink_core.cleaning.cells import KINDS, create_cell_views
from grouplink_core.cleaning.descriptors import find_merchants, survey_descriptors
from grouplink_core.cleaning.domains import clean_domains
from grouplink_core.cleaning.name_patterns import name_patterns
from grouplink_core.cleaning.phones import clean_phones, survey_phones
from grouplink_core.cleaning.repairs import repaired
from grouplink_core.config import Config
from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script, scalar
from grouplink_core.sql.functions import sql_function
from grouplink_core.stage import Figures, Stage, Survey
from grouplink_core.text.folding import fold


@contextmanager
def cleaning_text(db: DuckDBPyConnection) -> Iterator[None]:
    """Hold the macros of `text.sql` and `names.sql`."""
    with (
        sql_function(db, "fold", fold, [VARCHAR], VARCHAR),
        sql_function(db, "repaired", repaired, [VARCHAR], VARCHAR),
    ):
        run_script(db, __package__, "text.sql", placeholders=reference.word_list("placeholders"))
        run_script(db, __package__, "names.sql", patterns=name_patterns())
        yield


def clean(db: DuckDBPyConnection, config: Config) -> None:
    with cleaning_text(db):
        _clean(db, Layout.load(db))


def _clean(db: DuckDBPyConnection, layout: Layout) -> None:
    actions = {a for (a,) in db.execute("SELECT DISTINCT action FROM value_fixes").fetchall()}
    kinds = {KINDS[column.meaning] for column in layout.meaning(*KINDS)}
    create_cell_views(db, layout, actions)
    if layout.preset == "organisations" and clean_affiliations(db, layout):
        kinds.add("domain")
    find_merchants(db, layout, has_fixes=bool(actions))
    run_script(db, __package__, "records.sql")
    if any(column.role == "place" or column.meaning == "address" for column in layout.columns):
        run_script(db, __package__, "places.sql")
    if "phone" in kinds:
        clean_phones(db, exchanges=layout.preset == "organisations", ignores="ignore" in actions)
    if "domain" in kinds:
        clean_domains(db)
    if kinds & {"address", "text"}:
        placeholders = reference.word_list("placeholder_values")
        address = next((column.name for column in layout.ranked("address")), None)
        run_script(db, __package__, "texts.sql", placeholder_values=placeholders, address=address)
    if "ignore" in actions:
        attributes = {column.meaning: column.name for column in reversed(layout.columns)}
        if layout.location:
            attributes["location"] = layout.location[0].name
        pairs = {"key": list(attributes), "value": list(attributes.values())}
        run_script(db, __package__, "ignore.sql", attributes=pairs)


def _figures(db: DuckDBPyConnection) -> Figures:
    counts = db.execute(
        "SELECT coalesce('discarded: ' || discarded, kind || ' values') AS what, count(*)"
        " FROM cleaned_values GROUP BY what ORDER BY what"
    ).fetchall()
    return {"records": scalar(db, "SELECT count(*) FROM cleaned_records"), **dict(counts)}


CLEANED_VALUES_STAGE = Stage(
    name="cleaned_values",
    description="Names, phones, domains and the rest in the form that is compared, after fixes.",
    reads=(schemas.RECORDS, schemas.LAYOUT, schemas.VALUE_FIXES),
    writes=(
        schemas.CLEANED_RECORDS,
        schemas.CLEANED_PLACES,
        schemas.CLEANED_VALUES,
        schemas.AFFILIATION_PARTS,
    ),
    fill=clean,
    figures=_figures,
    shard_by="rec",
    surveys=(
        Survey(schemas.HOME_COUNTRY, survey_phones),
        Survey(schemas.NAME_FRONTS, survey_descriptors),
    ),
)
