"""The model file, the signals that it weighs, and the steps' discipline."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from grouplink_core.config import Curve
from grouplink_core.evidence import BASE, Signal, shipped_model
from grouplink_core.evidence.chances.model import added
from grouplink_core.evidence.chances.scoring import scoring
from grouplink_core.evidence.steps import BY_PRESET, PHONES
from grouplink_core.sql.database import connect, script_text
from grouplink_core.tuning.curves import fit_curves, logistic, scores

WEIGHINGS = {s for steps in BY_PRESET.values() for s in steps.weighings}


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
    writing = r"(?:CREATE TEMP TABLE|INSERT INTO|UPDATE|DELETE FROM) (\w+)"
    steps = BY_PRESET[preset].weighing + BY_PRESET[preset].verdicts
    writers = Counter(table for step in steps for table in set(re.findall(writing, _text(step))))
    assert set(writers.values()) == {1}


@pytest.mark.parametrize("weighing", sorted(WEIGHINGS, key=lambda each: each.script))
def test_the_score_of_any_signals_is_the_sum_of_the_shipped_curves(weighing):
    random = np.random.default_rng(0)
    values = random.normal(1, 3, (200, len(weighing.signals))).astype(np.float32)
    for odd in (np.nan, np.inf, -np.inf):
        values[random.random(values.shape) < 0.05] = odd
    with connect() as db, scoring(db, [weighing], [shipped_model()]):
        db.register("given", pa.table(list(values.T), list(weighing.signals)))
        for question in weighing.questions:
            found = db.execute("SELECT score_of(?, given) FROM given", [question])
            curves = shipped_model()[question]
            expected = curves[BASE].missing + sum(
                added(curves.get(name, Curve()), column)
                for name, column in zip(weighing.signals, values.T, strict=True)
            )
            assert np.ravel(found.fetchall()) == pytest.approx(expected, abs=0.00051)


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
        (0.3, [], [signal.when_low]),
        (1.1, [], []),
        (1.7, [signal.when_high], []),
        (1.25, [], []),
    ]


def test_a_fit_finds_a_true_curve_and_none_against_a_signals_direction():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.uniform(-2, 2, (3000, 2)), columns=["x", "y"])
    rows = rows.assign(truth=logistic(1.5 * rows.x - 1), weight=1.0)
    curves = fit_curves(rows, {n: Signal(n, 1, "", "") for n in "xy"}, 0.01)
    assert logistic(scores(curves, rows)) == pytest.approx(rows.truth, abs=0.01)
    assert "x" not in fit_curves(rows, {"x": Signal("x", -1, "", "")}, 0.01)
