"""Fitting the shipped model further on one input's labels: the setting `evidence.learned`."""

from collections.abc import Iterable

import numpy as np
from duckdb import DuckDBPyConnection

from grouplink_core.config import Config, Curve
from grouplink_core.evidence import BASE, Model, shipped_model, signals_for_fitting
from grouplink_core.layout import Layout
from grouplink_core.sql.database import scalar
from grouplink_core.tuning.curves import scores
from grouplink_core.tuning.examples import Examples, answered
from grouplink_core.tuning.fitting import fit_model

STIFFNESS = 1.0
"""In labelled groups: a correction must outweigh so many, so few labels bend the model little."""
MOST_CURVES = 40
"""So many can still be read. Half as many give up much of the gain."""
LEAST_SWING = 0.1
"""In log-odds. A flatter curve moves no chance by more than .025."""

Corrections = dict[str, dict[str, Curve]]


def fit_corrections(
    db: DuckDBPyConnection, config: Config, without: Iterable[int | None], *, whole_groups: bool
) -> dict[int | None, Corrections]:
    """Corrections from the labels in `units`, leaving out each of some folds, or for None none."""
    found = {}
    shipped = shipped_model(Layout.load(db).preset)
    with signals_for_fitting(db, config) as weighings:
        for fold in without:
            # A temporary table hides the whole truth for as long as the signals are held.
            db.execute(
                'CREATE OR REPLACE TEMP TABLE truth AS SELECT record_id, "group" FROM units'
                " WHERE fold IS DISTINCT FROM $1",
                [fold],
            )
            # The examples' weights add up to about 1, however many there are.
            groups = scalar(db, 'SELECT count(DISTINCT "group") FROM truth')
            examples = answered(db, weighings, whole_groups=whole_groups)
            found[fold] = _fitted(examples, STIFFNESS / max(groups, 1), shipped)
    return found


def corrected(config: Config, corrections: Corrections) -> Config:
    evidence = config.evidence.model_copy(update={"learned": corrections})
    return config.model_copy(update={"evidence": evidence})


def _fitted(examples: list[Examples], stiffness: float, shipped: Model) -> Corrections:
    """Fit every signal, and then again with only those that moved the examples most."""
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
