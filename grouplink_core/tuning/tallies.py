"""A result's record scores as sums over true groups, so that any share of them can be scored.

Labels that cover part of a file hide most wrong merges, as the other record is seldom labelled. A
setting that merges freely would look good on them. So each labelled record is also held against
all its company, labelled or not, and a gain must show by both counts.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from grouplink_core.evaluation import Score
from grouplink_core.sql.database import run_script

Floats = NDArray[np.float64]

FOLDS = 2
"""Each fold costs a run of the fitted model."""
LEAST_GAIN = 0.002
"""A smaller rise in record F1 is not worth leaving a default that was tested on much more data."""
STANDARD_ERRORS = 1.5
"""A gain that comes from one group alone is one standard error, and from three about 1.7."""

# Where each share's pair of columns starts: the records that count, then the sum of their shares.
_RECALL, _AMONG_LABELLED, _AMONG_ALL = 0, 2, 4


def deal_folds(db: DuckDBPyConnection) -> None:
    """Make the table `units`: the truth, with each record's row of the tallies and its fold."""
    run_script(db, __package__, "units.sql", folds=FOLDS)


@dataclass(frozen=True)
class Tallies:
    rows: Floats
    """A row for each true group and each record known to be alone, in the order of `units.sql`."""

    @classmethod
    def of_found(cls, db: DuckDBPyConnection) -> Self:
        columns = run_script(db, __package__, "tallies.sql").fetchnumpy().values()
        return cls(np.column_stack([np.asarray(column, np.float64) for column in columns]))

    @classmethod
    def of_folds(cls, results: Sequence[Self]) -> Self:
        """Each fold's rows from its own result."""
        rows = results[0].rows.copy()
        for fold, result in enumerate(results):
            rows[fold::FOLDS] = result.rows[fold::FOLDS]
        return cls(rows)

    @property
    def groups(self) -> int:
        """How many true groups have two or more records."""
        return int(np.count_nonzero(self.rows[:, _RECALL]))

    @property
    def coverage(self) -> float:
        """About 1 if groups are labelled whole, and else the share of records that are labelled."""
        sums = self.rows.sum(axis=0)
        return float(_ratio(_share(sums, _AMONG_ALL), _share(sums, _AMONG_LABELLED), otherwise=1))

    def score(self) -> Score:
        """Among the labelled records, as `evaluation` gives it."""
        sums = self.rows.sum(axis=0)
        return Score.of(float(_share(sums, _AMONG_LABELLED)), float(_share(sums, _RECALL)))

    def estimate(self, start: Self) -> Score:
        """For the whole file, if unlabelled company is right as often as it was at the start."""
        precision, recall = _extrapolated(self.rows.sum(axis=0), start.rows.sum(axis=0))
        return Score.of(float(precision), float(recall))


def pays(before: Tallies, after: Tallies) -> bool:
    """Whether record F1 rises by more than chance. Its error comes from leaving out each group."""
    old, new = before.rows.sum(axis=0), after.rows.sum(axis=0)
    left_out = _rise(old - before.rows, new - after.rows)
    error = np.sqrt((len(left_out) - 1) * left_out.var())
    return bool(_rise(old, new) >= max(LEAST_GAIN, STANDARD_ERRORS * error))


def _rise(old: Floats, new: Floats) -> Floats:
    """The lesser of the rises among the labelled records and in the estimate."""
    labelled = _f1(_share(new, _AMONG_LABELLED), _share(new, _RECALL))
    lesser: Floats = np.minimum(labelled, _f1(*_extrapolated(new, old)))
    return lesser - _f1(_share(old, _AMONG_LABELLED), _share(old, _RECALL))


def _extrapolated(sums: Floats, start: Floats) -> tuple[Floats, Floats]:
    # Unlabelled company counts as wrong. That costs the start a share which it did not deserve,
    # and the same share is given back here.
    undeserved = _ratio(_share(start, _AMONG_LABELLED), _share(start, _AMONG_ALL), otherwise=1)
    return np.minimum(_share(sums, _AMONG_ALL) * undeserved, 1), _share(sums, _RECALL)


def _share(sums: Floats, column: int) -> Floats:
    return _ratio(sums[..., column + 1], sums[..., column])


def _f1(precision: Floats, recall: Floats) -> Floats:
    return _ratio(2 * precision * recall, precision + recall)


def _ratio(part: Floats, whole: Floats, otherwise: float = 0) -> Floats:
    # What is left of a sum without its only term may be a rounding error rather than 0.
    usable = whole > 1e-9
    return np.where(usable, part / np.where(usable, whole, 1), otherwise)
