"""Precision, recall and F1, from the counts of records that true and found groups share.

`pair` counts pairs of records, so the largest groups dominate it. `record` is B-cubed without the
record itself: precision is averaged over the records that were given company, and recall over those
that truly have some. Leaving everything alone scores 0 on both.
"""

from typing import Self

from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from grouplink_core.sql.database import run_script


class Score(BaseModel):
    precision: float
    recall: float
    f1: float

    @classmethod
    def of(cls, precision: float, recall: float) -> Self:
        total = precision + recall
        return cls(
            precision=precision, recall=recall, f1=2 * precision * recall / total if total else 0.0
        )


class Scores(BaseModel):
    pair: Score
    record: Score


def score(db: DuckDBPyConnection, result: str = "groups") -> Scores:
    """Score a table of `record_id` and `group_id` on those of its records that `truth` has."""
    [(pair_p, pair_r, record_p, record_r)] = run_script(
        db, __package__, "scores.sql", result=result
    ).fetchall()
    return Scores(pair=Score.of(pair_p, pair_r), record=Score.of(record_p, record_r))
