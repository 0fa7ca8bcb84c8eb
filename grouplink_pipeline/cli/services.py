"""Running Dagster's web server and daemon on a project, and stopping them together."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

from filelock import Timeout

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.history import dagster_home, open_instance
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project import Project

STOP_SECONDS = 20.0


def serve(
    project: Project, host: str, port: int, announce: Callable[[str], None], *, verbose: bool
) -> None:
    """Serve until interrupted. Mistakes that would only show in the services' log come first."""
    Pipeline(project.root).cron()
    if prefix := project.pipeline().get("prefix"):
        raise GrouplinkError(
            f"{project.root} belongs to the pipeline {prefix!r}. Use the UI of its Dagster project."
        )
    workspace = project.own_file("workspace.yaml")
    if workspace is None:
        raise GrouplinkError(
            f"{project.root} has no workspace.yaml. `grouplink init` on it writes a new one."
        )
    log_path = project.state / "ui.log"
    with ExitStack() as stack, suppress(KeyboardInterrupt):
        try:
            stack.enter_context(project.lock("ui").acquire(blocking=False))
        except Timeout:
            raise GrouplinkError(
                f"A UI is already running on {project.root}. Use that one, or stop it first."
            ) from None
        _require_free(host, port)
        open_instance(project).dispose()  # or both services would create its tables at once
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, signal.default_int_handler)
        log = None if verbose else stack.enter_context(log_path.open("wb"))
        commands = (
            ["grouplink_pipeline.cli.webserver", str(project.root), host, str(port)],
            ["dagster._daemon", "run", "--workspace", str(workspace)],
        )
        services = [stack.enter_context(_service(project, command, log)) for command in commands]
        listening = False
        while all(service.poll() is None for service in services):
            if not listening and (listening := _answers(host, port)):
                announce(f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}")
            time.sleep(0.25)
        raise GrouplinkError(
            f"Dagster's web server or daemon stopped. Its log is {log_path if log else 'above'}."
        )


@contextmanager
def _service(
    project: Project, arguments: list[str], log: IO[bytes] | None
) -> Iterator[subprocess.Popen[bytes]]:
    home = dagster_home(project)
    process = subprocess.Popen(
        [sys.executable, "-m", *arguments],
        cwd=home,
        env=os.environ | {"DAGSTER_HOME": str(home)},
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
    )
    try:
        yield process
    finally:
        process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
            process.wait(STOP_SECONDS)
        process.kill()
        process.wait()


def _require_free(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise GrouplinkError(
            f"The UI cannot listen on {host}, port {port}: {os.strerror(error.errno or 0)}. "
            "Choose another --port or --host."
        ) from None


def _answers(host: str, port: int) -> bool:
    with suppress(OSError), socket.create_connection((host, port), timeout=1):
        return True
    return False
