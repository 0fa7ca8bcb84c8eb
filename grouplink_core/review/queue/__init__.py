"""The review queue: what the model nearly decided the other way, by what an answer is worth.

A question's worth is the chance that the run is wrong, times the sites that would then move.
"""

from grouplink_core.review.queue.questions import Question, Side, build_queue

__all__ = ["Question", "Side", "build_queue"]
