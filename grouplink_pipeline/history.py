"""A project's Dagster instance, and telling its live runs from those that were killed.

Dagster would show a killed run as running for ever, and keep its place in the queue taken. So each
run holds a lock on a file named after it, and a file that nobody holds is a run that died.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
from dagster._core.instance import InstanceRef
from filelock import FileLock, Timeout
from yaml import YAMLError

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.files import write_text
from grouplink_pipeline.project import Project, template

CLOSING_SECONDS = 60.0
"""How long a run that has done its work gets to record its end, which a full disk prevents."""
_ENDED = ".ended"

# To capture a step's output, Dagster would take the terminal away from the command line.
_NO_CAPTURE = {
    "compute_logs": {
        "module": "dagster._core.storage.noop_compute_log_manager",
        "class": "NoOpComputeLogManager",
    }
}


def dagster_home(project: Project) -> Path:
    """The folder of the project's history, set up by the project's `dagster.yaml`."""
    home = project.state / "dagster"
    home.mkdir(exist_ok=True)
    own = project.own_file("dagster.yaml")
    write_text(
        home / "dagster.yaml",
        own.read_text("utf-8", "replace") if own else template("dagster.yaml"),
    )
    return home


def open_instance(project: Project) -> dg.DagsterInstance:
    """The instance that the project's UI shows, for a run in this process."""
    with project.lock("history"):  # two first runs would both create its tables
        try:
            home = str(dagster_home(project))
            instance = dg.DagsterInstance.from_ref(
                InstanceRef.from_dir(home, overrides=_NO_CAPTURE)
            )
        except (dg.DagsterError, YAMLError) as error:
            raise GrouplinkError(
                f"{project.root / 'dagster.yaml'} cannot be used. Mend it, or remove it to get "
                f"the defaults.\n{error}"
            ) from error
    fail_dead_runs(project, instance)
    return instance


@contextmanager
def alive(project: Project, run_id: str) -> Iterator[None]:
    """Show a run as live for as long as its process is in this block."""
    path = _marks(project) / run_id
    lock = FileLock(path, thread_local=False)
    with project.lock("history"):
        lock.acquire()
    try:
        yield
    finally:
        with project.lock("history"):
            lock.release()
            if path.exists():
                path.touch()
                path.rename(path.with_suffix(_ENDED))


def running(project: Project) -> int:
    """How many runs are going on."""
    return sum(path.suffix != _ENDED for path in _marks(project).iterdir())


def fail_dead_runs(project: Project, instance: dg.DagsterInstance) -> None:
    with project.lock("history"):
        for path in list(_marks(project).iterdir()):
            ended = path.stat().st_mtime
            try:
                with FileLock(path, blocking=False):
                    run = instance.get_run_by_id(path.stem)
                    if run and not run.is_finished:
                        if path.suffix == _ENDED and time.time() - ended < CLOSING_SECONDS:
                            continue
                        instance.report_run_failed(run, "The run was killed or lost its disk.")
            except Timeout:
                continue
            path.unlink(missing_ok=True)


def _marks(project: Project) -> Path:
    folder = project.state / "running"
    folder.mkdir(exist_ok=True)
    return folder
