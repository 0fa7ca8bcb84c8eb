"""The labelled sets that `sets.toml` lists, and finding them in a folder."""

import hashlib
import tomllib
from dataclasses import dataclass
from pathlib import Path

import click

from grouplink_core.config import Preset

MANIFEST = Path(__file__).with_name("sets.toml")


@dataclass(frozen=True)
class LabelledSet:
    path: Path
    preset: Preset
    weight: float
    family: str | None = None
    """None for made-up rows, which are in every fit and are not scored."""
    language: str | None = None
    by_owner: bool = False

    @property
    def name(self) -> str:
        return self.path.stem


def truth_of(path: Path) -> Path:
    return path.with_suffix(".truth.csv")


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes() + truth_of(path).read_bytes()).hexdigest()


def labelled_sets(manifest: Path, folder: Path) -> list[LabelledSet]:
    """Every set of the manifest, anywhere below the folder. A model of fewer would be another."""
    found, missing = [], []
    for entry in tomllib.loads(manifest.read_text("utf-8"))["sets"]:
        paths = [path for path in sorted(folder.rglob(entry["file"])) if truth_of(path).is_file()]
        if path := next((path for path in paths if digest(path) == entry["sha256"]), None):
            fields = ("preset", "weight", "family", "language", "by_owner")
            found.append(LabelledSet(path, **{key: entry[key] for key in fields if key in entry}))
        else:
            fault = "has another hash" if paths else "is missing, or its truth is"
            missing.append(f"\n  {entry['file']} {fault}. It comes from: {entry['source']}")
    if missing:
        raise click.ClickException(f"Nothing was written. In {folder}:{''.join(missing)}")
    return found
