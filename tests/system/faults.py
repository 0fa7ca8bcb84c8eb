"""Running `grouplink` in a real process that is killed, or loses its disk, at an exact place.

A timer would miss steps that last milliseconds, so the process brings the fault on itself. It is
forked from one that has imported Dagster, which saves seconds each time.
"""

import multiprocessing
import os
import resource
import signal
import sys
from contextlib import contextmanager

from click.testing import CliRunner

from grouplink_core.schemas import Table
from grouplink_pipeline.cli import main
from grouplink_pipeline.progress import Progress

_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload([
    "grouplink_pipeline.cli.linking", "grouplink_pipeline.definitions.in_process",
    "dagster._core.storage.event_log", "dagster._daemon",
    "dagster._core.storage.runs", "dagster._core.storage.schedules", "dagster._core.launcher",
    "igraph", "pandas", "pyarrow.dataset", "pytest", "tldextract",
])  # fmt: skip


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill_disk():
    """From now on the system refuses every write to a file, the run's history included."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


def run_with(fault, arguments, step, change):
    """The exit code and standard error of a command that meets `fault` within `step`.

    `change` counts the places where the step has emptied a table, is about to open a file for
    writing, or is about to rename one. 0 is its start.
    """
    ours, theirs = _PROCESSES.Pipe()
    process = _PROCESSES.Process(target=_run, args=(fault, arguments, step, change, theirs))
    process.start()
    theirs.close()
    try:
        return ours.recv()
    except EOFError:
        process.join()
        return process.exitcode, ""
    finally:
        process.join()


def _run(fault, arguments, step, change, answer):
    left = None
    plain_step, plain_create = Progress.step, Table.create

    def count():
        nonlocal left
        if left:
            left -= 1
            if not left:
                fault()

    @contextmanager
    def watched_step(self, name, figures):
        nonlocal left
        with plain_step(self, name, figures):
            left = change + 1 if name == step else None
            count()
            yield
            left = None

    def watched_create(self, db):
        plain_create(self, db)
        count()

    def watch_files(event, details):
        if event == "os.rename" or (event == "open" and details[1] == "w"):
            count()

    sys.dont_write_bytecode = True
    Progress.step, Table.create = watched_step, watched_create
    sys.addaudithook(watch_files)
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    answer.send((result.exit_code, result.stderr))
