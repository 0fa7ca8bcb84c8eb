"""Progress on standard error: a spinner on a terminal, plain lines anywhere else."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from grouplink_core.stage import Figures
from grouplink_pipeline.cli.terminal import console, folded, say
from grouplink_pipeline.progress import Progress, headline


class TerminalProgress(Progress):
    @contextmanager
    def _lasting(self, name: str, start: float) -> Iterator[None]:
        from rich import progress as bars

        columns = (bars.SpinnerColumn(), bars.TextColumn(f"{name:<17}"), bars.TimeElapsedColumn())
        with bars.Progress(*columns, console=console(), transient=True) as spinner:
            spinner.add_task(name, total=None)
            yield

    def _finished(self, name: str, seconds: float, figures: Figures) -> None:
        line = f"✓ {name:<17} {seconds:5.1f} s  {headline(figures)}".rstrip()
        self._emit(folded(line, ", ")[0].rstrip(","))  # as many figures as fit


def stderr_progress(*, verbose: bool) -> Progress:
    return TerminalProgress(say) if sys.stderr.isatty() and not verbose else Progress(say)
