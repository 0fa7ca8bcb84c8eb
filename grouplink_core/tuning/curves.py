"""Fitting one question's curves: logistic regression on ramps that keep their directions."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize
from scipy.special import expit

from grouplink_core.config import Curve
from grouplink_core.evidence import BASE, Curves, Signal, added

Floats = NDArray[np.float64]

KNOTS = 5
KNOTS_AFTER_A_PRIOR = 3
"""A question that builds on another's score has little left to learn."""
MISSING_STIFFNESS = 1.0
"""Which columns are missing tells which set a row is from, and nothing of a file not yet seen."""


def scores(curves: Curves, rows: pd.DataFrame) -> Floats:
    """The log-odds that the curves give each row."""
    total = np.zeros(len(rows))
    for signal, curve in curves.items():
        if not curve.at:
            total += curve.missing
        elif signal in rows:
            total += added(curve, rows[signal].to_numpy(np.float64, na_value=np.nan))
    return total


def knots(values: Floats, count: int) -> tuple[float, ...]:
    """Between even steps and quantiles, since many signals are 0 for most rows."""
    values = values[~np.isnan(values)]
    if len(values) < 2:
        return ()
    low, high = np.quantile(values, [0.002, 0.998]) if len(values) > 2000 else (0, 0)
    if low == high:
        low, high = values.min(), values.max()
    if np.isin(values, (low, high)).all():
        return tuple(sorted({round(float(low), 2), round(float(high), 2)})) if low < high else ()
    steps = np.linspace(0, 1, count)
    inner = np.quantile(values[(values >= low) & (values <= high)], steps)
    at = sorted({round(float(x), 2) for x in (inner + low + steps * (high - low)) / 2})
    return tuple(at) if len(at) > 1 else ()


@dataclass
class _Ramps:
    name: str
    signal: Signal
    at: tuple[float, ...]
    columns: Floats
    """How far each row has climbed each ramp, less the mean; last, whether it is missing."""
    means: Floats


def _ramps(
    name: str, signal: Signal, at: tuple[float, ...], values: Floats, weight: Floats
) -> _Ramps:
    missing = np.isnan(values)
    climbed = np.clip((np.nan_to_num(values)[:, None] - at[:-1]) / np.diff(at), 0, 1)
    present = weight * ~missing
    means = present @ climbed / max(present.sum(), 1e-12)
    return _Ramps(
        name, signal, at, np.column_stack([(climbed - means) * ~missing[:, None], missing]), means
    )


def fit_curves(
    rows: pd.DataFrame, signals: Mapping[str, Signal], stiffness: float, start: Curves | None = None
) -> dict[str, Curve]:
    """Curves that tell `truth` from the rows' signals. With `start`, what to add to those curves.

    Each ramp's height is drawn towards 0 by `stiffness`, in the units of the rows' `weight`. A
    missing signal counts as about an average one.
    """
    weight, truth = rows["weight"].to_numpy(np.float64), rows["truth"].to_numpy(np.float64)
    parts = []
    count = KNOTS_AFTER_A_PRIOR if "prior" in signals else KNOTS
    for name, signal in signals.items():
        values = rows[name].to_numpy(np.float64, na_value=np.nan)
        if at := knots(values, count):
            parts.append(_ramps(name, signal, at, values, weight))
    columns, signs, penalty = [np.ones((len(rows), 1))], [0], [stiffness / 100]
    for part in parts:
        ramps = len(part.at) - 1
        columns.append(part.columns)
        # A correction may go either way, as it only bends a curve that keeps to its direction.
        signs += [0 if start else part.signal.direction] * ramps + [0]
        loose = part.name == "prior" and not start
        penalty += [stiffness / 100 if loose else stiffness] * ramps
        penalty.append(max(MISSING_STIFFNESS, stiffness))
    design, offset = np.column_stack(columns), scores(start or {}, rows)
    heights = _heights(design, truth, weight, offset, np.array(signs), np.array(penalty))
    curves = {BASE: Curve(missing=_rounded(heights[0]))}
    place = 1
    for part in parts:
        *rises, missing = heights[place : place + len(part.at)]
        place += len(part.at)
        adds = tuple(map(_rounded, np.cumsum([0, *rises]) - part.means @ rises))
        if any(adds) or _rounded(missing):
            curves[part.name] = Curve(at=part.at, adds=adds, missing=_rounded(missing))
    return curves


def _rounded(value: float) -> float:
    return round(float(value), 2) + 0.0


def _heights(
    design: Floats, truth: Floats, weight: Floats, offset: Floats, signs: Floats, penalty: Floats
) -> Floats:
    """Penalised logistic regression, in which a height with a sign keeps to it."""
    # In units of like curvature, the search needs far fewer steps.
    unit = 1 / np.sqrt(weight @ design**2 / 8 + penalty)
    scaled, stiffness = design * unit, penalty * unit**2

    def loss(heights: Floats) -> tuple[float, Floats]:
        score = scaled @ heights + offset
        misfit = weight @ (np.logaddexp(0, score) - truth * score)
        slope = (weight * (expit(score) - truth)) @ scaled
        return float(misfit + stiffness @ heights**2 / 2), slope + stiffness * heights

    bounds = Bounds(np.where(signs > 0, 0, -np.inf), np.where(signs < 0, 0, np.inf))
    found = minimize(
        loss, np.zeros(len(unit)), jac=True, method="L-BFGS-B", bounds=bounds, tol=1e-7
    )
    return np.asarray(found.x * unit)
