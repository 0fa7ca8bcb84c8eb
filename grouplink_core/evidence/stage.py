"""The stage that judges each tie on each record, by running a method's steps in order."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.database import drop_temporary, run_sql, script_text
from grouplink_core.evidence import known_brands
from grouplink_core.evidence.chances.model import Model, shipped_model
from grouplink_core.evidence.chances.scoring import scoring
from grouplink_core.evidence.chances.weighing import Weighing
from grouplink_core.evidence.steps import BY_PRESET, PAPER, Step
from grouplink_core.evidence.verdicts.reasons import store_reasons
from grouplink_core.evidence.vocabulary import vocabulary
from grouplink_core.layout import Layout
from grouplink_core.stage import Figures, Stage


def run_steps(
    db: DuckDBPyConnection,
    config: Config,
    steps: Iterable[Step],
    *,
    training: bool = False,
) -> None:
    """In `training` no candidate is passed over for its chance, so that any model can be fitted."""
    layout = Layout.load(db)
    values = config.evidence.model_dump() | vocabulary()
    values.update(
        name_column=layout.meaning("name")[0].name,
        chains=layout.preset == "chains",
        paper=config.method == "paper",
        k=config.k,
        training=training,
    )
    for step in steps:
        run_sql(db, script_text(__package__, step) if isinstance(step, str) else step.sql(), values)


def judge(db: DuckDBPyConnection, config: Config, model: Model | None = None) -> None:
    if config.method == "paper":
        run_steps(db, config, PAPER)
        return
    preset = Layout.load(db).preset
    steps = BY_PRESET[preset]
    ties, *verdicts = steps.verdicts
    with scoring(db, steps.weighings, [model or shipped_model(), config.evidence.learned]):
        run_steps(db, config, (*steps.weighing, ties))
        if is_listed := preset == "chains" and known_brands.has_known_brands(db):
            known_brands.prepare_matching(db)
            run_steps(db, config, known_brands.MATCHING)
        run_steps(db, config, verdicts)
        store_reasons(db, steps.explained)
    if is_listed:
        known_brands.store_matches(db)


def stage_with(model: Model) -> Stage:
    """The stage with another model than the shipped one."""
    return replace(EVIDENCE_STAGE, fill=partial(judge, model=model))


@contextmanager
def signals_for_fitting(db: DuckDBPyConnection, config: Config) -> Iterator[list[Weighing]]:
    """Hold the table NAME_chances of each weighing, with every row that any model might weigh."""
    steps = BY_PRESET[Layout.load(db).preset]
    try:
        with scoring(db, steps.weighings, [config.evidence.learned]):
            run_steps(db, config, steps.weighing, training=True)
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
    figures=_figures,
    settings=("method", "evidence", "k"),
)
