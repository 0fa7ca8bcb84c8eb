"""The report: one HTML file with an overview, a search, each group's picture and a review queue."""

from grouplink_core.review.report.page import write_report

__all__ = ["write_report"]
