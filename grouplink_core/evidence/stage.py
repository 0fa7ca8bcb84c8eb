"""The stage that judges each tie on each record, by running a method's steps in order."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.evidence.model.curves import Model, shipped_model
from grouplink_core.evidence.model.scoring import scoring
from grouplink_core.evidence.model.weighing import Weighing
from grouplink_core.evidence.steps import BY_PRESET, PAPER, Step
from grouplink_core.evidence.verdicts.reasons import reasons_sql
from grouplink_core.knowledge.countries import country_codes
from grouplink_core.knowledge.sectors import sectors_of
from grouplink_core.knowledge.shipped import create_shipped_views
from grouplink_core.layout import Layout
from grouplink_core.sql.database import copy_in, drop_temporary, scalar
from grouplink_core.sql.scripts import Runner, Script, Source, run_here, source
from grouplink_core.sql.statements import statements
from grouplink_core.stage import Figures, Stage
from grouplink_core.text.spans import span_functions


def _sources(steps: Iterable[Step], shown: Collection[Weighing] = ()) -> list[Source]:
    """Only the signals of the weighings that are `shown` later are stored."""
    found = []
    for step in steps:
        if isinstance(step, Weighing):
            found += step.sources(keeps_signals=step in shown)
        else:
            found.append(source(__package__, step))
    return found


def _prepared(
    db: DuckDBPyConnection, config: Config, *, training: bool = False
) -> dict[str, object]:
    """Copy in the table `country_codes`, and give the values that the SQL names.

    In `training` no candidate is passed over for its chance, so that any model can be fitted.
    """
    layout = Layout.load(db)
    query = "SELECT DISTINCT country FROM cleaned_records WHERE country NOT NULL"
    cells = [cell for (cell,) in db.execute(query).fetchall()]
    codes = {"country": cells, "code": country_codes([cell.split(";")[0] for cell in cells])}
    copy_in(db, "country_codes", pa.table(codes, pa.schema(dict.fromkeys(codes, pa.string()))))
    has_own_index = scalar(db, "SELECT count(*) > 0 FROM brands WHERE kind = 'index'")
    return {
        **config.evidence.model_dump(),
        "name_column": layout.meaning("name")[0].name,
        "mail_columns": [column.name for column in layout.meaning("email")] or [""],
        "company_ids": [column.name for column in layout.meaning("company_id")],
        "communal_sectors": sectors_of("school church").own,
        "chains": layout.preset != "organisations",
        "paper": config.method == "paper",
        "k": config.k,
        "knowledge": config.knowledge,
        "shipped_brands": config.knowledge and not has_own_index,
        "training": training,
    }


@contextmanager
def _functions(
    weighings: list[Weighing], models: list[Model], db: DuckDBPyConnection
) -> Iterator[None]:
    create_shipped_views(db)
    with scoring(db, weighings, models), span_functions(db):
        yield


def judge(
    db: DuckDBPyConnection,
    config: Config,
    run: Runner = run_here,
    model: Model | None = None,
    explains: bool = True,
) -> None:
    layout = Layout.load(db)
    values = _prepared(db, config)
    if config.method == "paper":
        run(db, Script(_sources(PAPER), values))
        return
    steps = BY_PRESET[layout.preset]
    sources = _sources([*steps.weighing, *steps.verdicts], steps.explained * explains)
    if explains:
        sources += [Source("reasons", reasons_sql(steps.explained)), *_sources(steps.reasons)]
    models = [model or shipped_model(layout.preset), config.evidence.learned]
    run(db, Script(sources, values, functions=partial(_functions, steps.weighings, models)))


def stage_with(model: Model | None = None, *, explains: bool = True) -> Stage:
    """The stage with another model than the shipped one, or without the work of `tie_reasons`."""
    fill = partial(judge, model=model, explains=explains)
    return replace(EVIDENCE_STAGE, fill=fill, fill_by=fill)


@contextmanager
def signals_for_fitting(db: DuckDBPyConnection, config: Config) -> Iterator[list[Weighing]]:
    """Hold the table NAME_chances of each weighing, with every row that any model might weigh."""
    layout = Layout.load(db)
    steps, values = BY_PRESET[layout.preset], _prepared(db, config, training=True)
    try:
        with _functions(steps.weighings, [config.evidence.learned], db):
            for statement in statements(_sources(steps.weighing, steps.weighings)):
                statement.run(db, values)
        yield steps.weighings
    finally:
        drop_temporary(db)


def _figures(db: DuckDBPyConnection) -> Figures:
    counts = db.execute(
        "SELECT verdict || ' ' || kind AS what, count(*) FROM evidence GROUP BY what ORDER BY what"
    )
    return dict(counts.fetchall())


EVIDENCE_STAGE = Stage(
    name="evidence",
    description="Which names are brands, which values one business owns, and which look wrong.",
    reads=(
        schemas.LAYOUT,
        schemas.CLEANED_RECORDS,
        schemas.CLEANED_PLACES,
        schemas.CLEANED_VALUES,
        schemas.AFFILIATION_PARTS,
        schemas.COPIES,
        *schemas.BRAND_TABLES,
    ),
    writes=(schemas.EVIDENCE, schemas.NAME_KEYS, schemas.TIE_REASONS, schemas.BRAND_MATCHES),
    fill=judge,
    fill_by=judge,
    figures=_figures,
    settings=("method", "evidence", "k", "knowledge"),
)
