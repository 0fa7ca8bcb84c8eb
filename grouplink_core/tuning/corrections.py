"""Fitting the shipped model further on one input's labels: the setting `evidence.learned`."""

import numpy as np
from duckdb import DuckDBPyConnection
from threadpoolctl import threadpool_limits

from grouplink_core.config import Config
from grouplink_core.evidence import BASE, Model, shipped_model, signals_for_fitting
from grouplink_core.layout import Layout
from grouplink_core.sql.database import scalar
from grouplink_core.tuning.curves import scores
from grouplink_core.tuning.examples import Examples, answered
from grouplink_core.tuning.fitting import fit_model
from grouplink_core.tuning.moves import Move
from grouplink_core.tuning.tallies import FOLDS

STIFFNESS = 1.0
"""In labelled groups: a correction must outweigh so many, so few labels bend the model little."""
MOST_CURVES = 40
"""So many can still be read. Half as many give up much of the gain."""
LEAST_SWING = 0.1
"""In log-odds. A flatter curve moves no chance by more than .025."""

Lesson = tuple[list[Examples], int, Model]
"""Examples, the number of true groups behind them, and the model that they correct."""


def examples_by_fold(
    db: DuckDBPyConnection, config: Config, *, whole_groups: bool
) -> dict[int | None, Lesson]:
    """What the labels in `units` teach without each fold, and under None what they all teach."""
    found = {}
    shipped = shipped_model(Layout.load(db).preset)
    with signals_for_fitting(db, config) as weighings:
        for fold in (None, *range(FOLDS)):
            # A temporary table hides the whole truth for as long as the signals are held.
            db.execute(
                'CREATE OR REPLACE TEMP TABLE truth AS SELECT record_id, "group" FROM units'
                " WHERE fold IS DISTINCT FROM $1",
                [fold],
            )
            groups = scalar(db, 'SELECT count(DISTINCT "group") FROM truth')
            found[fold] = answered(db, weighings, whole_groups=whole_groups), groups, shipped
    return found


def corrected(config: Config, lesson: Lesson) -> Config:
    with threadpool_limits(1):  # on matrices so small, further threads only wait for each other
        return Move("evidence", "learned", _fitted(*lesson)).applied(config)


def _fitted(examples: list[Examples], groups: int, shipped: Model) -> Model:
    """Fit every signal, and then again with only those that moved the examples most."""
    stiffness = STIFFNESS / max(groups, 1)  # the examples' weights add up to about 1
    whole = fit_model([examples], stiffness, shipped)
    effects = {}
    for found in examples:
        for question in found.weighing.questions:
            rows = found.rows[found.rows["question"] == question]
            # A parent's corrections reach its carriers through `prior` as it is.
            for signal in whole.get(question, {}).keys() - {BASE, "prior"}:
                added = scores({signal: whole[question][signal]}, rows)
                effects[question, signal] = float(rows["weight"] @ added**2)
    chosen = sorted(effects, key=lambda key: (-effects[key], key))[:MOST_CURVES]
    kept = {
        question: {
            signal: curve
            for signal, curve in curves.items()
            if np.ptp([0, *curve.adds, curve.missing]) >= LEAST_SWING
        }
        for question, curves in fit_model([examples], stiffness, shipped, chosen).items()
    }
    return {question: curves for question, curves in kept.items() if curves}
