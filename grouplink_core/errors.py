"""The one error that users are meant to read."""

_NO_SPACE = (
    "No space left on device", "Disk quota exceeded", "File too large",
    "database or disk is full", "disk I/O error",  # SQLite's words, for a run's history
)  # fmt: skip


class GrouplinkError(Exception):
    """A mistake that the user can mend. The message names the place, the cause and the remedy."""


def lack_of_space(message: str) -> str | None:
    """The system's words for a full disk, if a library has wrapped them in this message."""
    return next((words for words in _NO_SPACE if words in message), None)
