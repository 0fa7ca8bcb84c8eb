"""The model as two functions of SQL: a row's score, and in words what counted most.

As expressions, the curves would cost DuckDB longer to plan than a small file takes to link.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, list_type
from duckdb.sqltypes import DOUBLE, VARCHAR
from numpy.typing import NDArray

from grouplink_core.config import Curve
from grouplink_core.evidence.model.curves import BASE, Floats, Model, added
from grouplink_core.evidence.model.weighing import Signal, Weighing
from grouplink_core.sql.functions import sql_function

MOST_REASONS = 3
LEAST_WORTH = 0.3
"""In log-odds. Less than this moves a chance by under a tenth."""


class _Question:
    """One section of the shipped model, with any corrections of it."""

    def __init__(self, name: str, signals: dict[str, Signal], models: Sequence[Model]) -> None:
        sections = [model.get(name, {}) for model in models]
        self.base = sum(section[BASE].missing for section in sections if BASE in section)
        self.curves = [[section[s] for section in sections if s in section] for s in signals]
        self.sentences = [text for each in signals.values() for text in (each.low, each.high)]

    def terms(self, signals: Floats) -> Floats:
        """What each signal adds in each case. Both arrays have a row for each signal."""
        terms = np.zeros(signals.shape)
        for place, curves in enumerate(self.curves):
            for curve in curves:
                terms[place] += added(curve, signals[place])
        return terms


class _Scorer:
    def __init__(self, weighings: Iterable[Weighing], models: Sequence[Model]) -> None:
        self.questions = {
            name: _Question(name, weighing.signals, models)
            for weighing in weighings
            for name in weighing.questions
        }

    def _parts(
        self, questions: pa.ChunkedArray, signals: pa.ChunkedArray
    ) -> Iterator[tuple[_Question, NDArray[np.intp], Floats]]:
        """Each question, the rows that ask it, and their signals. NaN is a missing one."""
        columns = pa.concat_arrays(signals.combine_chunks().flatten())
        values = columns.to_numpy(zero_copy_only=False).reshape(signals.type.num_fields, -1)
        names = questions.combine_chunks().dictionary_encode()
        for code, name in enumerate(names.dictionary.to_pylist()):
            rows = np.flatnonzero(names.indices.to_numpy() == code)
            yield self.questions[name], rows, values.take(rows, axis=1).astype(np.float64)

    def score(self, questions: pa.ChunkedArray, signals: pa.ChunkedArray) -> pa.Array:
        scores = np.zeros(len(questions))
        for question, rows, values in self._parts(questions, signals):
            scores[rows] = question.base + question.terms(values).sum(axis=0)
        # Many sums end in exactly half a thousandth, and must round alike on every machine.
        return pa.array((scores + 1e-9).round(3))

    def reasons(
        self, questions: pa.ChunkedArray, signals: pa.ChunkedArray, sides: pa.ChunkedArray
    ) -> pa.Array:
        """The signals that added most, or with a side of -1 took most away."""
        chosen = np.full((len(questions), MOST_REASONS), -1)
        sentences: list[str] = []
        for question, rows, values in self._parts(questions, signals):
            worth = (question.terms(values) * sides.to_numpy()[rows] * ~np.isnan(values)).T
            best = np.argsort(-worth, axis=1, kind="stable")[:, :MOST_REASONS]
            middles = [_middle(curves[0]) if curves else 0 for curves in question.curves]
            is_high = np.take_along_axis(np.greater(values.T, middles), best, axis=1)
            counts = np.take_along_axis(worth, best, axis=1) >= LEAST_WORTH
            chosen[rows] = np.where(counts, len(sentences) + 2 * best + is_high, -1)
            sentences += question.sentences
        ends = np.cumsum([0, *(chosen >= 0).sum(axis=1)], dtype=np.int32)
        return pa.ListArray.from_arrays(ends, pa.array(sentences).take(chosen[chosen >= 0]))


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
