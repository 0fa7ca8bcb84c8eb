"""The model file, the signals that it weighs, and the steps' discipline."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from grouplink_core.config import Curve
from grouplink_core.evidence import BASE, Signal, Weighing, shipped_model
from grouplink_core.evidence.model.scoring import scoring
from grouplink_core.evidence.steps import BY_PRESET, PHONES
from grouplink_core.sql.database import connect
from grouplink_core.sql.scripts import source
from grouplink_core.sql.statements import statements
from grouplink_core.tuning.curves import fit_curves, scores


@pytest.mark.parametrize("preset", BY_PRESET)
def test_the_model_weighs_only_declared_signals_in_their_direction(preset):
    asked = {q: w.signals_of(q) for w in BY_PRESET[preset].weighings for q in w.questions}
    for question, curves in shipped_model(preset).items():
        for name in set(curves) - {BASE}:
            rises = np.diff(curves[name].adds) * asked[question][name].direction
            assert (rises >= 0).all(), (question, name)


@pytest.mark.parametrize("preset", BY_PRESET)
def test_a_temporary_table_has_one_writer(preset):
    steps = BY_PRESET[preset].weighing + BY_PRESET[preset].verdicts
    files = [f"{step.files}.sql" if isinstance(step, Weighing) else step for step in steps]
    every = statements(source("grouplink_core.evidence", file) for file in files)
    assert set(Counter(each.name for each in every if each.makes).values()) == {1}


def test_a_score_adds_up_its_curves_and_the_reasons_name_what_counted():
    curve = Curve(at=(-1, 0.5, 2), adds=(-0.7, 0.1, 1.3), missing=0.25)
    models = [{"phone carrier": {"carriers": curve}}, {"phone carrier": {BASE: Curve(missing=1)}}]
    missing = "".join(f", {name} := NULL::FLOAT" for name in list(PHONES.signals)[1:])
    row = f"'phone carrier', struct_pack(carriers := x::FLOAT{missing})"
    with connect() as db, scoring(db, [PHONES], models):
        found = db.sql(
            f"SELECT score_of({row}), reasons_of({row}, 1), reasons_of({row}, -1)"
            " FROM unnest([-5, 0.5, 1.25, NULL]) AS given(x)"
        ).fetchall()
    signal = PHONES.signals["carriers"]
    assert found == [
        (0.3, [], [signal.low]),
        (1.1, [], []),
        (1.7, [signal.high], []),
        (1.25, [], []),
    ]


def test_a_fit_finds_a_true_curve_and_none_against_a_signals_direction():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.uniform(-2, 2, (3000, 2)), columns=["x", "y"])
    rows = rows.assign(truth=expit(1.5 * rows.x - 1), weight=1.0)
    curves = fit_curves(rows, {n: Signal(n, "raises", "", "") for n in "xy"}, 0.01)
    assert expit(scores(curves, rows)) == pytest.approx(rows.truth, abs=0.01)
    assert "x" not in fit_curves(rows, {"x": Signal("x", "lowers", "", "")}, 0.01)
