"""Telling what each column means, by its values and the words of its header."""

from grouplink_core.reading.columns.detection import detect
from grouplink_core.reading.columns.doubts import doubts
from grouplink_core.reading.columns.wording import chosen_headers, describe_layout, listed

__all__ = [
    "chosen_headers",
    "describe_layout",
    "detect",
    "doubts",
    "listed",
]
