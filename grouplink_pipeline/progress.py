"""Progress as plain lines, for a log: one when a step starts, while it lasts, and when it ends."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from grouplink_core.stage import Figures

HEARTBEAT_SECONDS = 5.0


class Progress:
    def __init__(self, emit: Callable[[str], None], heartbeat: float = HEARTBEAT_SECONDS) -> None:
        self._emit = emit
        self._heartbeat = heartbeat
        self._origin = time.monotonic()

    @contextmanager
    def step(self, name: str, figures: Figures) -> Iterator[None]:
        """Surround a step, which fills `figures` as it goes."""
        start = time.monotonic()
        with self._lasting(name, start):
            yield
        self._finished(name, time.monotonic() - start, figures)

    @contextmanager
    def _lasting(self, name: str, start: float) -> Iterator[None]:
        ended = threading.Event()

        def beat() -> None:
            while not ended.wait(self._heartbeat):
                self._line(f"{name}: running for {time.monotonic() - start:.0f} s")

        self._line(f"{name}: started")
        thread = threading.Thread(target=beat, daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()

    def _finished(self, name: str, seconds: float, figures: Figures) -> None:
        self._line(f"{name}: done in {seconds:.2f} s  {headline(figures)}".rstrip())

    def _line(self, text: str) -> None:
        self._emit(f"[{time.monotonic() - self._origin:7.2f}] {text}")


def headline(figures: Figures) -> str:
    """A step's first few numbers."""
    numbers = [(key, value) for key, value in figures.items() if not isinstance(value, str)]
    return ", ".join(f"{key.replace('_', ' ')} {round(value, 3):,}" for key, value in numbers[:3])
