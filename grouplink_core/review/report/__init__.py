"""The report: one HTML file with an overview, the groups, their maps and the review queue."""

from grouplink_core.review.report.page import write_report

__all__ = ["write_report"]
