"""Review: explanations and the report, both made from a published result alone."""

from grouplink_core.review.explaining import explain
from grouplink_core.review.explaining.wording import in_words
from grouplink_core.review.in_memory import Review
from grouplink_core.review.publishing import publish_review_tables
from grouplink_core.review.report import write_report

__all__ = ["Review", "explain", "in_words", "publish_review_tables", "write_report"]
