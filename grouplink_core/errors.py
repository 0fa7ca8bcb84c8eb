"""The one error that users are meant to read."""

_NO_SPACE = (
    "No space left", "Disk quota exceeded", "File too large",
    "database or disk is full", "disk I/O error",  # SQLite's words, for a run's history
)  # fmt: skip


class GrouplinkError(Exception):
    """A mistake that the user can mend. The message names the place, the cause and the remedy."""


def is_disk_full(message: str) -> bool:
    """Libraries wrap the system's error in their own, so only its words are left to go by."""
    return any(words in message for words in _NO_SPACE)
