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
from duckdb.func import PythonUDFType
from duckdb.sqltypes import DOUBLE, FLOAT, INTEGER, VARCHAR
from numpy.typing import NDArray

from grouplink_core.config import Curve
from grouplink_core.evidence.chances.model import BASE, Floats, Model, added
from grouplink_core.evidence.chances.weighing import Weighing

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

    def scores(self, signals: Floats) -> Floats:
        """The base and the sum of the terms, at a fraction of the cost of each term."""
        start, places, knots, bends, if_missing = self._hinges
        columns = _finite(signals.T[places])
        scores: Floats = start + np.einsum("j,ji->i", if_missing, np.isnan(columns))
        for knot, bend in zip(knots, bends, strict=True):
            scores += np.einsum("j,ji->i", bend, np.fmax(columns, knot[:, None]))
        return scores

    @cached_property
    def _hinges(self) -> tuple[float, list[int], Floats, Floats, Floats]:
        """Each curve as its first value, plus `bend * max(signal - knot, 0)` for each knot."""
        places = [place for place, curves in enumerate(self.curves) if curves]
        weighed = [self.curves[place] for place in places]
        points = [sorted({x for curve in curves for x in curve.at}) or [0] for curves in weighed]
        knots, bends = np.zeros((2, max(map(len, points), default=0), len(points)))
        first, missing = np.zeros((2, len(points)))
        for place, (curves, at) in enumerate(zip(weighed, points, strict=True)):
            where = np.array([*at, np.nan])
            *adds, missing[place] = sum((added(c, where) for c in curves), np.zeros(len(where)))
            first[place] = adds[0]
            knots[: len(at), place] = at
            bends[: len(at), place] = np.diff([0, *np.diff(adds) / np.diff(at), 0])
        start = self.base + first.sum() - (knots * bends).sum()
        return start, places, knots, bends, missing - first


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

    def _parts(
        self, questions: pa.ChunkedArray, signals: pa.ChunkedArray
    ) -> Iterator[tuple[_Question, NDArray[np.intp], Floats]]:
        names = questions.combine_chunks().dictionary_encode()
        flat = signals.combine_chunks().flatten().to_numpy(zero_copy_only=False)
        values = flat.reshape(len(names), -1)
        for code, name in enumerate(names.dictionary.to_pylist()):
            rows = np.flatnonzero(names.indices.to_numpy() == code)
            yield self.questions[name], rows, values if len(rows) == len(values) else values[rows]

    def score(self, questions: pa.ChunkedArray, signals: pa.ChunkedArray) -> pa.Array:
        scores = np.zeros(len(questions))
        for question, rows, values in self._parts(questions, signals):
            scores[rows] = question.scores(values)
        # Many sums end in exactly half a thousandth, and must round alike on every machine.
        return pa.array((scores + 1e-9).round(3))

    def reasons(
        self, questions: pa.ChunkedArray, signals: pa.ChunkedArray, sides: pa.ChunkedArray
    ) -> pa.Array:
        """The signals that added most, or with a side of -1 took most away."""
        chosen = np.full((len(questions), MOST_REASONS), -1)
        sentences: list[str] = []
        for question, rows, given in self._parts(questions, signals):
            values = _finite(given)
            worth = question.terms(values) * sides.to_numpy()[rows, None] * ~np.isnan(values)
            best = np.argsort(-worth, axis=1, kind="stable")[:, :MOST_REASONS]
            high = values > [_middle(curves[0]) if curves else 0 for curves in question.curves]
            codes = len(sentences) + 2 * best + np.take_along_axis(high, best, axis=1)
            counts = np.take_along_axis(worth, best, axis=1) >= LEAST_WORTH
            chosen[rows] = np.where(counts, codes, -1)
            sentences += question.sentences
        ends = np.cumsum([0, *(chosen >= 0).sum(axis=1)], dtype=np.int32)
        return pa.ListArray.from_arrays(ends, pa.array(sentences).take(chosen[chosen >= 0]))


def _finite(signals: Floats) -> Floats:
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
    """Hold `score_of(question, signals)` and `reasons_of(question, signals, side)`."""
    scorer, arrow, signals = _Scorer(weighings, models), PythonUDFType.ARROW, list_type(FLOAT)
    db.create_function("score_of", scorer.score, [VARCHAR, signals], DOUBLE, type=arrow)
    db.create_function(
        "reasons_of", scorer.reasons, [VARCHAR, signals, INTEGER], list_type(VARCHAR), type=arrow
    )
    try:
        yield
    finally:
        db.remove_function("score_of")
        db.remove_function("reasons_of")
