"""Telling what each column means, by its values and the words of its header."""

from grouplink_core.columns.detection import detect
from grouplink_core.columns.doubts import doubts
from grouplink_core.columns.wording import chosen_headers, describe_layout, listed

__all__ = ["chosen_headers", "describe_layout", "detect", "doubts", "listed"]
