"""A run's own folder in the storage: making it, reaching it from DuckDB, and clearing old ones."""

import hashlib
import os
import re
import socket
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from pyarrow import fs

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.atomic import is_alive
from grouplink_core.storage.buckets import entries, open_storage
from grouplink_core.storage.urls import Bucket, Server, as_target

ABANDONED_SECONDS = 24 * 3600
"""A run on another machine cannot be asked whether it lives, so it must have written lately."""

_RUN = re.compile(r"grouplink-run-([0-9a-f]{12})-(\d+)-[0-9a-f]{8}")
_MARK = "started"
_BUCKET_ROOT = "storage://run"


@dataclass(frozen=True)
class Place:
    """It holds no credentials: each machine opens the storage with its own."""

    address: Path | Bucket
    folder: str
    """As `pyarrow.fs` names it."""

    def path(self, file: str) -> str:
        """A file of the folder, as DuckDB names it."""
        return f"{_BUCKET_ROOT if isinstance(self.address, Bucket) else self.folder}/{file}"

    def mount(self, db: DuckDBPyConnection) -> None:
        """Let DuckDB read and write here."""
        db.execute("SET enable_external_file_cache = false")  # it would fill the memory limit
        with open_storage(self.address) as (system, _):
            if not system.get_file_info(f"{self.folder}/{_MARK}").is_file:
                raise GrouplinkError(
                    f"{socket.gethostname()} does not see this run's files in {self.address}. "
                    "Give --storage a bucket, or a folder that every worker has under that path."
                )
            if isinstance(self.address, Bucket):
                from grouplink_core.sharding.buckets import RunFolder

                db.register_filesystem(RunFolder(fs.SubTreeFileSystem(self.folder, system)))


@contextmanager
def run_folder(storage: str) -> Iterator[Place]:
    """A new folder, which goes when the run ends. Those of killed runs go first."""
    address = as_target(storage)
    if isinstance(address, Server):
        raise GrouplinkError(f"--storage takes a folder or a bucket, and {address} is a database.")
    name = f"grouplink-run-{_machine()}-{os.getpid()}-{uuid.uuid4().hex[:8]}"
    try:
        with open_storage(address) as (system, root):
            system.create_dir(f"{root}/{name}")
            system.open_output_stream(f"{root}/{name}/{_MARK}").close()
            _clear_abandoned(system, root)
    except OSError as error:
        raise GrouplinkError(
            f"{address} cannot be written: {error}\nGive --storage a folder that you may write."
        ) from None
    try:
        yield Place(address.absolute() if isinstance(address, Path) else address, f"{root}/{name}")
    finally:
        with suppress(OSError):  # the next run tries again
            system.delete_dir(f"{root}/{name}")


def _machine() -> str:
    """Containers may share a host's name and yet number their processes apart."""
    try:
        numbering = Path("/proc/self/ns/pid").stat().st_ino
    except OSError:
        numbering = 0
    return hashlib.sha256(f"{socket.gethostname()} {numbering}".encode()).hexdigest()[:12]


def _clear_abandoned(system: Any, root: str) -> None:
    for entry in entries(system, root):
        if run := _RUN.fullmatch(entry.base_name):
            with suppress(OSError):  # it may be another user's, or have just ended
                is_dead = run[1] == _machine() and not is_alive(int(run[2]))
                if is_dead or _is_silent(system, entry):
                    system.delete_dir(entry.path)


def _is_silent(system: Any, folder: Any) -> bool:
    found = [folder, *entries(system, folder.path)]
    times = [entry.mtime_ns / 1e9 for entry in found if entry.mtime_ns]
    return bool(times) and time.time() - max(times) > ABANDONED_SECONDS
