"""The model file, the signals that it weighs, and the steps' discipline."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from grouplink_core.config import Curve
from grouplink_core.database import connect, script_text
from grouplink_core.evidence import BASE, Signal, Weighing, shipped_model
from grouplink_core.evidence.chances.model import term_sql
from grouplink_core.evidence.steps import BY_PRESET
from grouplink_core.tuning.curves import fit_curves, logistic, scores

WEIGHINGS = {s for steps in BY_PRESET.values() for s in steps.weighing if isinstance(s, Weighing)}


def _text(step):
    return script_text("grouplink_core.evidence", getattr(step, "script", step))


def test_the_model_has_every_question_and_weighs_only_declared_signals_in_their_direction():
    asked = {question: w.signals for w in WEIGHINGS for question in w.questions}
    assert set(shipped_model()) == set(asked)
    for question, curves in shipped_model().items():
        for name in set(curves) - {BASE}:
            rises = np.diff(curves[name].adds) * asked[question][name].direction
            assert (rises >= 0).all(), (question, name)


def test_every_declaration_of_a_signal_is_read():
    for weighing in WEIGHINGS:
        declared = re.findall(r"^ *-- [-+~] ", _text(weighing), re.MULTILINE)
        assert len(declared) == len(weighing.signals), weighing.script


@pytest.mark.parametrize("preset", BY_PRESET)
def test_a_temporary_table_has_one_writer(preset):
    text = "".join(map(_text, BY_PRESET[preset].weighing + BY_PRESET[preset].verdicts))
    created = Counter(re.findall(r"CREATE TEMP TABLE (\w+)", text))
    assert set(created.values()) == {1}
    assert not set(re.findall(r"(?:INSERT INTO|UPDATE|DELETE FROM) (\w+)", text)) & set(created)


def test_a_curve_adds_the_same_in_sql_and_in_fitting():
    curve = Curve(at=(-1, 0.5, 2), adds=(-0.7, 0.1, 1.3), missing=0.25)
    rows = pd.DataFrame({"x": [-5, -1, 0, 0.5, 1, 2, 9, None]})
    in_sql = connect().from_df(rows).project(term_sql("x", curve)).df().iloc[:, 0]
    assert in_sql.tolist() == pytest.approx(scores({"x": curve}, rows))
    assert in_sql.tolist()[::3] == pytest.approx([-0.7, 0.1, 1.3])


def test_a_fit_finds_a_true_curve_and_none_against_a_signals_direction():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.uniform(-2, 2, (3000, 2)), columns=["x", "y"])
    rows = rows.assign(truth=logistic(1.5 * rows.x - 1), weight=1.0)
    curves = fit_curves(rows, {n: Signal(n, 1, "", "") for n in "xy"}, 0.01)
    assert logistic(scores(curves, rows)) == pytest.approx(rows.truth, abs=0.01)
    assert "x" not in fit_curves(rows, {"x": Signal("x", -1, "", "")}, 0.01)
