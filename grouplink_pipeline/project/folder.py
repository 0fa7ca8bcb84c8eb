"""A project's folder: where everything is, its format version, and what it has published.

Readers such as `explain` need only this module, so it imports nothing heavy.
"""

import json
import os
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.order import in_order

if TYPE_CHECKING:
    from filelock import BaseFileLock

FORMAT_VERSION = 1
LATEST = "latest"
REPORTS_PATH = "/reports"  # where `grouplink ui` serves them
LONGEST_NAME = 200  # bytes; file systems stop at 255

_USERS_FILES = {"config.yaml": "config.yaml", "fixes.csv": "fixes.txt", "truth.csv": "truth.txt"}
_UI_FILES = {
    "dagster.yaml": "dagster.yaml",
    "workspace.yaml": "workspace.yaml",
    ".grouplink/definitions.py": "definitions.txt",
}


@dataclass(frozen=True)
class Project:
    root: Path

    @classmethod
    def open(cls, path: Path) -> Self:
        """An existing project of a format that this version understands."""
        project = cls(path.resolve())
        if not project._format_file.is_file():
            raise GrouplinkError(
                f"{path} is not a Grouplink project. Name one with --project, "
                "or make one with `grouplink init DIR` or `grouplink run --project DIR`."
            )
        version = project._format_file.read_text("ascii", "replace").strip()
        if not version.isdecimal():
            raise GrouplinkError(
                f"{project._format_file} should hold the project's format version, "
                f"such as {FORMAT_VERSION}. Restore it from a backup."
            )
        if int(version) > FORMAT_VERSION:
            raise GrouplinkError(
                f"{path} was written by a newer Grouplink: its format is {version}, and this "
                f"version reads up to {FORMAT_VERSION}. Upgrade Grouplink to open it."
            )
        return project

    @classmethod
    def create(cls, path: Path, *, init: bool = False, own_ui: bool = True) -> Self:
        """Open a project, laying it out first if it is new. No existing file is changed.

        `init` also puts back the files that an existing project has lost. A project that a team's
        own Dagster runs needs no inbox and no `own_ui`.
        """
        project = cls(path.resolve())
        if path.exists() and not path.is_dir():
            raise GrouplinkError(f"{path} is a file, but a project is a folder. Name a folder.")
        is_new = not project._format_file.exists()
        if is_new or (init and cls.open(path)):
            for folder in (project.publications, project.state, *[project.inbox] * own_ui):
                folder.mkdir(parents=True, exist_ok=True)
            for name, source in (_USERS_FILES | (_UI_FILES if own_ui else {})).items():
                if not (project.root / name).exists():
                    write_text(project.root / name, template(source))
            write_text(project._format_file, f"{FORMAT_VERSION}\n")
        return cls.open(path)

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def publications(self) -> Path:
        return self.root / "published"

    @property
    def state(self) -> Path:
        """Everything that is neither the user's nor for other programs to read."""
        return self.root / ".grouplink"

    @property
    def _format_file(self) -> Path:
        return self.state / "format"

    def own_file(self, name: str) -> Path | None:
        """One of the user's files, such as `fixes.csv`. Each may be absent."""
        return self.root / name if (self.root / name).exists() else None

    def pipeline(self) -> dict[str, Any]:
        """The `prefix` and `options` of the team's pipeline that keeps its results here, if any."""
        path = self.state / "pipeline.json"
        return json.loads(path.read_text("utf-8")) if path.exists() else {}

    def claim(self, prefix: str, options: dict[str, Any]) -> None:
        """Note a team's pipeline, so that the command line judges its snapshots as it does."""
        path, entry = self.state / "pipeline.json", {"prefix": prefix, "options": options}
        with self.lock("pipeline"):
            noted = self.pipeline()
            if noted.get("prefix", prefix) != prefix:
                raise GrouplinkError(
                    f"{self.root} holds the results of the pipeline {noted['prefix']!r}. Give "
                    f"{prefix!r} a folder of its own, or if you only renamed it, delete {path}."
                )
            if noted != entry:
                write_text(path, json.dumps(entry))

    def lock(self, name: str) -> "BaseFileLock":
        """A project-wide lock. The operating system frees it when its holder dies."""
        from filelock import FileLock

        return FileLock(self.state / f"{name}.lock")

    def snapshot_folder(self, name: str) -> Path:
        return self.state / "snapshots" / name

    def snapshot_names(self) -> list[str]:
        """The snapshots that were ever run or asked for, oldest first."""
        asked = self.state.glob("snapshots/*/options.json")
        return list(in_order({*self.published_names(), *(path.parent.name for path in asked)}))

    def published_names(self) -> list[str]:
        """The snapshots that have a result, oldest first."""
        found = self.publications.glob("*/groups.parquet")
        return list(in_order(p.parent.name for p in found if not name_problem(p.parent.name)))

    def latest_name(self) -> str | None:
        """The snapshot that `published/latest` stands for: the newest, unless that one is held."""
        link = self.publications / LATEST
        if link.is_symlink() and link.exists():
            target = link.readlink()  # a name, or a path that ends in NAME/results/VERSION
            name = target.parts[-3] if len(target.parts) > 2 else target.name
            if (self.publications / name).exists():
                return name
        # A copy without links has a folder there.
        return next(reversed(self.published_names()), None) if link.exists() else None

    def published_name(self, snapshot: str | None = None) -> str:
        """The published snapshot that a reader means, by default the latest."""
        names = self.published_names()
        if not names:
            raise GrouplinkError(
                f"{self.root} has published nothing yet. "
                "Link an export with `grouplink run --project` or in the UI first."
            )
        name = snapshot if snapshot and snapshot != LATEST else (self.latest_name() or names[-1])
        if name not in names:
            raise GrouplinkError(
                f"{self.root} has no published snapshot {name!r}. "
                f"Its newest are: {', '.join(names[-10:])}."
            )
        return name

    def published(self, snapshot: str | None = None) -> Path:
        """The folder of a snapshot's result.

        The path is that of one version, so files read from it belong together even if a run
        publishes meanwhile.
        """
        name = self.published_name(snapshot)
        if snapshot in (None, LATEST) and (self.publications / LATEST).exists():
            name = LATEST
        return (self.publications / name).resolve()


def template(name: str) -> str:
    return files(__package__).joinpath("templates", name).read_text("utf-8")


def name_problem(name: str) -> str | None:
    """Why a text cannot name a snapshot, which is both a folder and a Dagster partition."""
    if not name or name != name.strip():
        return "it is empty, or starts or ends with a space"
    if name.casefold() == LATEST:
        return f"published/{LATEST} always stands for the newest snapshot"
    if name.startswith(".") or "..." in name:
        return "it starts with a dot, or holds three in a row"
    if not name.isprintable() or any(character in name for character in "/\\|"):
        return "it holds a slash, a bar or a control character"
    if len(os.fsencode(name)) > LONGEST_NAME:
        return f"it is longer than {LONGEST_NAME} bytes"
    return None
