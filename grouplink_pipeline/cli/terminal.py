"""Writing to the terminal. Users' text passes through here, so it stays text."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.console import Console

# Control characters but the line feed, the overrides of writing direction, and undecodable bytes.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def safe(text: object) -> str:
    r"""Spell out what a terminal would obey, so that an escape shows as `\x1b`."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def one_line(text: object) -> str:
    """Like `safe`, for a value that must not start a line of its own."""
    return safe(text).replace("\n", r"\n")


def console(*, stderr: bool = True) -> "Console":
    """A console that reads no markup or emoji codes. Pass it text made `safe`."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(text: object = "", *, stderr: bool = True, bold: bool = False) -> None:
    """Print lines as they are: never wrapped, so that paths and commands can be copied."""
    click.secho(safe(text), err=stderr, bold=bold or None)


def folded(line: str, separator: str, *, indent: int = 0) -> list[str]:
    """On a terminal, a line cut at its separators into lines that fit. Elsewhere, the line."""
    if not sys.stderr.isatty():
        return [line]
    from rich.cells import cell_len

    room = console().width - indent - len(separator.rstrip())
    first, *parts = line.split(separator)
    lines = [first]
    for part in parts:
        if cell_len(longer := lines[-1] + separator + part) <= room:
            lines[-1] = longer
        else:
            lines[-1] += separator.rstrip()
            lines.append(f"  {part}")
    return lines


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[object]], *, stderr: bool = True
) -> None:
    """Print aligned columns. Numbers go to the right, and shares get three places."""
    from rich.cells import cell_len

    values = list(rows)
    numeric = [any(isinstance(r[i], int | float) for r in values) for i in range(len(headers))]
    lines = [[_cell(value) for value in row] for row in (headers, *values)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = [
            gap + cell if right else cell + gap
            for cell, gap, right in zip(line, gaps, numeric, strict=True)
        ]
        say(("  " + "  ".join(cells)).rstrip(), stderr=stderr, bold=number == 0)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3f}"
    if isinstance(value, int):
        return f"{value:,}"
    text = "" if value is None else one_line(value)
    return text if len(text) <= 80 else text[:79] + "…"
