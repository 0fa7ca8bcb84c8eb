"""The review queue: what to ask a reviewer, by what the answer is worth.

A question's worth is the chance that the run is wrong, times the sites that would then move.
"""

from grouplink_core.review.queue.questions import KINDS, Answer, Question, Side
from grouplink_core.review.queue.ranking import build_queue

__all__ = ["KINDS", "Answer", "Question", "Side", "build_queue"]
