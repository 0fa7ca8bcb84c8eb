"""The one error that users are meant to read."""

from collections.abc import Iterator
from contextlib import contextmanager

_NO_SPACE = (
    "No space left on device", "Disk quota exceeded", "File too large",
    "database or disk is full", "disk I/O error",  # SQLite's words, for a run's history
)  # fmt: skip


class GrouplinkError(Exception):
    """A mistake that the user can mend. The message names the place, the cause and the remedy."""


def lack_of_space(message: str) -> str | None:
    """The system's words for a full disk, if a library has wrapped them in this message."""
    return next((words for words in _NO_SPACE if words in message), None)


def renamed(text: str, names: dict[str, str]) -> str:
    """Put what the user calls a file in place of the path of its temporary copy."""
    for path in sorted(names, key=len, reverse=True):
        text = text.replace(path, names[path])
    return text


@contextmanager
def renaming(names: dict[str, str]) -> Iterator[None]:
    """Do that in the message of an error."""
    try:
        yield
    except GrouplinkError as error:
        error.args = (renamed(str(error), names),)
        raise
