"""Running a command while watching its time and the memory of all its processes."""

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import click
import psutil

_STEP_DONE = re.compile(r"\] (\w+): done in ([\d.]+) s")
_SAMPLE_SECONDS = 0.05


@dataclass
class Cost:
    seconds: float = 0
    peak_bytes: int = 0


@dataclass
class Measured:
    whole: Cost = field(default_factory=Cost)
    steps: dict[str, Cost] = field(default_factory=dict)
    cpu_seconds: float = 0
    output: str = ""


def grouplink_command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "grouplink_pipeline", *map(str, arguments)]


def grouplink_run(source: Path, output: Path, *flags: str) -> list[str]:
    return grouplink_command("run", source, "-o", output, *flags)


def cpu_seconds_of(pid: int) -> float:
    """Those of a process, and of its children that have ended."""
    return sum(psutil.Process(pid).cpu_times()[:4])


def measure(
    command: list[str],
    *,
    folder: str | None = None,
    environment: Mapping[str, str] | None = None,
    after_step: Callable[[str], None] = lambda _: None,
) -> Measured:
    """Run a command to its end. Its processor time includes that of its children."""
    result, step, lines = Measured(), Cost(), []
    start = time.monotonic()
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        assert process.stdout is not None
        root, ended = psutil.Process(process.pid), threading.Event()

        def watch() -> None:
            while not ended.wait(_SAMPLE_SECONDS):
                with suppress(psutil.Error):  # a process may end between two looks
                    held = sum(p.memory_info().rss for p in (root, *root.children(recursive=True)))
                    for cost in (result.whole, step):
                        cost.peak_bytes = max(cost.peak_bytes, held)

        threading.Thread(target=watch, daemon=True).start()
        for line in process.stdout:
            lines.append(line)
            if done := _STEP_DONE.search(line):
                step.seconds = float(done[2])
                result.steps[done[1]], step = step, Cost()
                after_step(done[1])
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        result.cpu_seconds = usage.ru_utime + usage.ru_stime
        ended.set()
    result.whole.seconds, result.output = time.monotonic() - start, "".join(lines)
    if process.returncode:
        raise click.ClickException(f"{' '.join(command)} failed:\n{''.join(lines[-20:])}")
    return result
