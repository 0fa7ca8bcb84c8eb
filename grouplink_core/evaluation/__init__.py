"""How good a result is: scores against truth, its costliest errors, and figures that need none."""

from grouplink_core.evaluation.scores import Score, Scores, score
from grouplink_core.evaluation.summary import Evaluation, evaluate

__all__ = ["Evaluation", "Score", "Scores", "evaluate", "score"]
