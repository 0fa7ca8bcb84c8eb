"""The model as two functions of SQL: a row's score, and in words what counted most.

As expressions, the curves would cost DuckDB longer to plan than a small file takes to link.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, list_type
from duckdb.sqltypes import DOUBLE, VARCHAR
from numpy.typing import NDArray

from grouplink_core.config import Curve
from grouplink_core.evidence.chances.model import BASE, Floats, Model, added
from grouplink_core.evidence.chances.weighing import Weighing
from grouplink_core.sql.functions import sql_function

Signals = NDArray[np.float32]
"""A row for each signal and a column for each case. NaN is a missing one."""
Rows = NDArray[np.intp]

MOST_REASONS = 3
LEAST_WORTH = 0.3
"""In log-odds. Less than this moves a chance by under a tenth."""
_FAR = 1e6
"""Beyond every curve's ends. An infinite signal would spoil the sum of its hinges."""


@dataclass(frozen=True)
class _Question:
    base: float
    curves: list[list[Curve]]
    """For each signal: the shipped curve and any correction of it."""
    sentences: list[str]
    """For each signal: what it means when low, and when high."""

    def terms(self, signals: Floats) -> Floats:
        terms = np.zeros(signals.shape, order="F")
        for place, curves in enumerate(self.curves):
            for curve in curves:
                terms[:, place] += added(curve, signals[:, place])
        return terms

    def scores(self, signals: Signals, rows: Rows) -> Floats:
        """The base and the sum of the terms, at a fraction of the cost of each term."""
        start, places, hinges, if_missing = self._hinges
        given = signals[places] if len(rows) == signals.shape[1] else signals[places].take(rows, 1)
        columns = _finite(given)
        scores: Floats = start + np.einsum("j,ji->i", if_missing, np.isnan(given).astype(float))
        for knots, bends in hinges:
            scores += np.einsum("j,ji->i", bends, np.fmax(columns[: len(knots)], knots[:, None]))
        return scores

    @cached_property
    def _hinges(self) -> tuple[float, list[int], list[tuple[Floats, Floats]], Floats]:
        """Each curve as its first value, plus `bend * max(signal - knot, 0)` for each knot.

        Signals with more knots come first, so that those with an nth knot are in a row.
        """
        points = {
            place: sorted({x for curve in curves for x in curve.at}) or [0]
            for place, curves in enumerate(self.curves)
            if curves
        }
        places = sorted(points, key=lambda place: -len(points[place]))
        knots, bends = np.zeros((2, max(map(len, points.values()), default=0), len(places)))
        first, missing = np.zeros((2, len(places)))
        for row, place in enumerate(places):
            at = points[place]
            where = np.array([*at, np.nan])
            *adds, missing[row] = np.sum([added(c, where) for c in self.curves[place]], axis=0)
            first[row] = adds[0]
            knots[: len(at), row] = at
            bends[: len(at), row] = np.diff([0, *np.diff(adds) / np.diff(at), 0])
        start = self.base + first.sum() - (knots * bends).sum()
        counts = (sum(len(at) > nth for at in points.values()) for nth in range(len(knots)))
        hinges = [(knots[nth, :n], bends[nth, :n]) for nth, n in enumerate(counts)]
        return start, places, hinges, missing - first


class _Scorer:
    def __init__(self, weighings: Iterable[Weighing], models: Sequence[Model]) -> None:
        self.questions = {}
        for weighing in weighings:
            signals = weighing.signals
            for name in weighing.questions:
                sections = [model.get(name, {}) for model in models]
                self.questions[name] = _Question(
                    sum(section[BASE].missing for section in sections if BASE in section),
                    [[section[s] for section in sections if s in section] for s in signals],
                    [text for s in signals.values() for text in (s.when_low, s.when_high)],
                )

    def _parts(self, questions: pa.ChunkedArray) -> Iterator[tuple[_Question, Rows]]:
        names = questions.combine_chunks().dictionary_encode()
        for code, name in enumerate(names.dictionary.to_pylist()):
            yield self.questions[name], np.flatnonzero(names.indices.to_numpy() == code)

    def score(self, questions: pa.ChunkedArray, signals: pa.ChunkedArray) -> pa.Array:
        scores, values = np.zeros(len(questions)), _stacked(signals)
        for question, rows in self._parts(questions):
            scores[rows] = question.scores(values, rows)
        # Many sums end in exactly half a thousandth, and must round alike on every machine.
        return pa.array((scores + 1e-9).round(3))

    def reasons(
        self, questions: pa.ChunkedArray, signals: pa.ChunkedArray, sides: pa.ChunkedArray
    ) -> pa.Array:
        """The signals that added most, or with a side of -1 took most away."""
        chosen = np.full((len(questions), MOST_REASONS), -1)
        sentences: list[str] = []
        given = _stacked(signals).T
        for question, rows in self._parts(questions):
            values = _finite(given[rows])
            worth = question.terms(values) * sides.to_numpy()[rows, None] * ~np.isnan(values)
            best = np.argsort(-worth, axis=1, kind="stable")[:, :MOST_REASONS]
            high = values > [_middle(curves[0]) if curves else 0 for curves in question.curves]
            codes = len(sentences) + 2 * best + np.take_along_axis(high, best, axis=1)
            counts = np.take_along_axis(worth, best, axis=1) >= LEAST_WORTH
            chosen[rows] = np.where(counts, codes, -1)
            sentences += question.sentences
        ends = np.cumsum([0, *(chosen >= 0).sum(axis=1)], dtype=np.int32)
        return pa.ListArray.from_arrays(ends, pa.array(sentences).take(chosen[chosen >= 0]))


def _stacked(signals: pa.ChunkedArray) -> Signals:
    columns = [chunk for column in signals.flatten() for chunk in column.chunks]
    stacked: Signals = pa.concat_arrays(columns).to_numpy(zero_copy_only=False)
    return stacked.reshape(-1, len(signals))


def _finite(signals: Signals) -> Floats:
    return signals.clip(-_FAR, _FAR).astype(np.float64)


def _middle(curve: Curve) -> float:
    """The value from which a signal is called high: where it begins to add what a high one does."""
    for (x0, y0), (x1, y1) in pairwise(zip(curve.at, curve.adds, strict=True)):
        if y0 * y1 <= 0 and y0 != y1:
            return x0 + (x1 - x0) * y0 / (y0 - y1)
    return sum(curve.at) / max(len(curve.at), 1)


@contextmanager
def scoring(
    db: DuckDBPyConnection, weighings: Iterable[Weighing], models: Sequence[Model]
) -> Iterator[None]:
    """Hold `score_of(question, signals)` and `reasons_of(question, signals, side)`.

    The signals are a struct of FLOATs, which unlike a list costs nothing to put together.
    """
    scorer = _Scorer(weighings, models)
    with (
        sql_function(db, "score_of", scorer.score, None, DOUBLE),
        sql_function(db, "reasons_of", scorer.reasons, None, list_type(VARCHAR)),
    ):
        yield
