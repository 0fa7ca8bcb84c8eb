"""What a project stores for one snapshot: options, working tables, and what has been done."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, FileLock, Timeout

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.urls import Server
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.folder import Project, name_problem
from grouplink_pipeline.project.inputs import Inputs, Options, project_config

REMOVED = "removed"
_GLANCE_SECONDS = 0.3  # longer than `is_running` holds the lock


@dataclass(frozen=True)
class Snapshot:
    project: Project
    name: str

    def __post_init__(self) -> None:
        if problem := name_problem(self.name):
            raise GrouplinkError(
                f"{self.name!r} cannot name a snapshot: {problem}. "
                "Choose a name such as 2026-03-01, with --snapshot or by renaming the export."
            )

    @property
    def folder(self) -> Path:
        return self.project.snapshot_folder(self.name)

    @property
    def work(self) -> Path:
        """The working tables and whatever DuckDB keeps beside them. All of it can be remade."""
        return self.folder / "work"

    @property
    def database(self) -> Path:
        return self.work / "tables.duckdb"

    def lock(self) -> BaseFileLock:
        """Held by whoever writes anything of this snapshot."""
        self.folder.mkdir(parents=True, exist_ok=True)
        return FileLock(self.folder / "lock", thread_local=False)

    @contextmanager
    def locked(self, notify: Callable[[str], None]) -> Iterator[None]:
        lock = self.lock()
        try:
            held = lock.acquire(timeout=_GLANCE_SECONDS)
        except Timeout:
            notify("Waiting for another run of this snapshot to finish.")
            held = lock.acquire()
        with held:
            yield

    def is_running(self) -> bool:
        try:
            with self.lock().acquire(blocking=False):
                return False
        except Timeout:
            return True

    def read(self, name: str) -> dict[str, Any]:
        """One of the snapshot's small records; empty if it has not been written."""
        try:
            return dict(json.loads((self.folder / f"{name}.json").read_text("utf-8")))
        except FileNotFoundError:
            return {}

    def write(self, name: str, content: dict[str, Any]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        write_text(self.folder / f"{name}.json", json.dumps(content, indent=2))

    def remember(self, options: Options) -> None:
        """Store a run's options. Paths inside the project are relative, so that it can move."""
        self.write("options", options.with_paths(self._shorten).model_dump())
        self.restore()

    def restore(self) -> None:
        """Undo the mark that keeps a removed snapshot from coming back."""
        (self.folder / f"{REMOVED}.json").unlink(missing_ok=True)

    def _shorten(self, path: str) -> str:
        whole = Path(path).parent.resolve() / Path(path).name
        root = self.project.root
        return str(whole.relative_to(root)) if whole.is_relative_to(root) else path

    def inputs(self) -> Inputs:
        options = Options(**self.read("options") | self.project.pipeline().get("options", {}))
        options = options.with_paths(lambda p: str(self.project.root / p))
        inputs = Inputs.gather(options, self.project, self.name)
        is_live = isinstance(inputs.source, Server)
        return replace(inputs, is_past=is_live and self.name in self.project.published_names()[:-1])

    def drop_tables(self) -> None:
        self.database.unlink(missing_ok=True)  # first, so that a kill leaves no half of it
        shutil.rmtree(self.work, ignore_errors=True)


def retired_names(project: Project) -> list[str]:
    """The published snapshots that are too old to keep their tables and rerun by themselves."""
    return project.published_names()[: -project_config(project).keep]


def drop_retired_tables(project: Project) -> None:
    """Apply `keep`. A snapshot that is running now is left to its own run."""
    for name in retired_names(project):
        snapshot = Snapshot(project, name)
        if snapshot.work.exists():
            try:
                with snapshot.lock().acquire(blocking=False):
                    snapshot.drop_tables()
            except Timeout:
                continue
