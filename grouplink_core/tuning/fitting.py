"""Fitting every question of the model, each after those whose score it builds on."""

from collections.abc import Container, Sequence

import numpy as np
import pandas as pd
from scipy.special import expit

from grouplink_core.config import Curve, EvidenceSettings
from grouplink_core.evidence import Model, Weighing
from grouplink_core.tuning.curves import fit_curves, scores
from grouplink_core.tuning.examples import Examples

FEWEST_ROWS = 30
"""A question with fewer examples keeps the curves that it has."""
MOST_ROWS = 12_000
"""Some hundred heights need no more."""


def fit_model(
    inputs: Sequence[Sequence[Examples]],
    stiffness: float,
    start: Model | None = None,
    only: Container[tuple[str, str]] | None = None,
) -> dict[str, dict[str, Curve]]:
    """A model for the examples of several inputs. With `start`, what to add to that model.

    `only` names the questions and signals that may have a curve.
    """
    model: dict[str, dict[str, Curve]] = {}
    priors: dict[str, pd.DataFrame] = {}
    by_weighing: dict[Weighing, list[pd.DataFrame]] = {}
    for place, found in enumerate(inputs):
        for examples in found:
            by_weighing.setdefault(examples.weighing, []).append(examples.rows.assign(input=place))
    for weighing, frames in by_weighing.items():
        rows = pd.concat(frames, ignore_index=True)
        if weighing.after:
            parents = pd.concat([priors[name] for name in weighing.after])
            rows = rows.drop(columns="prior").merge(parents, on=["input", "parent"])
            rows = _asked(rows, weighing)
        score = pd.Series(0.0, rows.index)
        for question in weighing.questions:
            asked = rows[rows["question"] == question]
            before = start.get(question, {}) if start else None
            if len(asked) >= FEWEST_ROWS:
                signals = {
                    name: signal
                    for name, signal in weighing.signals_of(question).items()
                    if only is None or (question, name) in only
                }
                model[question] = fit_curves(_thinned(asked), signals, stiffness, before)
            score[asked.index] = scores(before or {}, asked) + scores(
                model.get(question, {}), asked
            )
        priors[weighing.name] = pd.DataFrame(
            {"input": rows["input"], "parent": rows["candidate"], "prior": score}
        )
    return model


def _asked(rows: pd.DataFrame, weighing: Weighing) -> pd.DataFrame:
    """The rows that a run would come to weigh, given their parents' chances."""
    settings, chance = EvidenceSettings().model_dump(), expit(rows["prior"].to_numpy())
    least, most = weighing.asked_between
    is_asked = (chance >= settings.get(least or "", 0)) & (chance <= settings.get(most or "", 1))
    return rows[np.asarray(is_asked)]


def _thinned(rows: pd.DataFrame) -> pd.DataFrame:
    """Light rows are drawn at even steps of their weight, and each stands for its step."""
    if len(rows) <= MOST_ROWS:
        return rows
    step = rows["weight"].sum() / MOST_ROWS
    steps = np.diff(np.floor(rows["weight"].cumsum() / step), prepend=0)
    return rows.assign(weight=steps * step).query("weight > 0")
