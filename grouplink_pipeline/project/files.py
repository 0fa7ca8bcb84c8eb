"""Writing small files whole, and hashing content."""

import hashlib
import json
from pathlib import Path

from grouplink_core.storage.atomic import replacing


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, "utf-8")


def digest(*values: object) -> str:
    """A hash of any JSON values."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:32]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
