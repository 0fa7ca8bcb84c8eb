"""Refusing a report or a configuration that could not be written, before the work starts."""

import os
from pathlib import Path

from grouplink_core.errors import GrouplinkError


def check_report(path: Path) -> None:
    check_target(path, "The report is a web page", ".html", ".htm")


def check_target(path: Path, what: str, *endings: str) -> None:
    """The ending also keeps a slip of the hand from overwriting an export or a fixes file."""
    if path.suffix.lower() not in endings:
        raise GrouplinkError(f"{what}, so {path} should end in {endings[0]}.")
    if path.is_dir() or not os.access(path.resolve().parent, os.W_OK | os.X_OK):
        raise GrouplinkError(f"{path} cannot be written. Name a file in a writable folder.")
