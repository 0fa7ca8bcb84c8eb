"""The evaluation of one finished run."""

from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from grouplink_core.evaluation.scores import Scores, score
from grouplink_core.sql.database import run_script, scalar
from grouplink_core.stage import Figures, figures_of

SHOWN_ERRORS = 10
SHOWN_PARTS = 5


class Part(BaseModel):
    """A group that holds some records of a true one. With no id, those that are alone."""

    label: str | None
    group_id: str | None


class WrongMerge(BaseModel):
    group_id: str
    group_name: str | None
    wrong_pairs: int


class WrongSplit(BaseModel):
    label: str
    missed_pairs: int
    parts: list[Part]
    """The largest first."""


class Accuracy(Scores):
    labelled: int
    """The records that were scored."""
    unmatched: int
    """The ids of the truth file that no record has."""
    unmatched_examples: list[str]
    wrong_merges: list[WrongMerge]
    wrong_splits: list[WrongSplit]


class Evaluation(BaseModel):
    counts: Figures = {}
    """The figures that need no truth."""
    accuracy: Accuracy | None = None

    def figures(self) -> Figures:
        figures = dict(self.counts)
        if accuracy := self.accuracy:
            figures["labelled records"] = accuracy.labelled
            figures["truth ids with no record"] = accuracy.unmatched
            for measure, scores in (("pair", accuracy.pair), ("record", accuracy.record)):
                figures[f"{measure} precision"] = round(scores.precision, 4)
                figures[f"{measure} recall"] = round(scores.recall, 4)
                figures[f"{measure} F1"] = round(scores.f1, 4)
        return figures


def evaluate(db: DuckDBPyConnection) -> Evaluation:
    """Describe `groups`, and score it if there is a table `truth`."""
    counts = figures_of(run_script(db, __package__, "summary.sql"))
    has_truth = scalar(db, "SELECT count(*) FROM duckdb_tables() WHERE table_name = 'truth'")
    return Evaluation(counts=counts, accuracy=_accuracy(db) if has_truth else None)


def _accuracy(db: DuckDBPyConnection) -> Accuracy:
    [(errors,)] = run_script(
        db, __package__, "errors.sql", errors=SHOWN_ERRORS, parts=SHOWN_PARTS
    ).fetchall()
    return Accuracy(**dict(score(db)), **errors)
