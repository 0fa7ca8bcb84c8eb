"""The arguments and flags that several commands share.

A flag that stands for a setting is named after it: `input__sheet` sets `input.sheet`.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)

input_argument = click.argument("source", metavar="INPUT...", nargs=-1, required=True)
project_option = click.option(
    "--project", type=PATH, default=Path(), metavar="DIR", help="By default, the current folder."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def _meanings(
    _: click.Context, __: click.Parameter, given: tuple[str, ...]
) -> dict[str, str] | None:
    if not given:
        return None
    from grouplink_core.layout import ROLES

    meanings = {}
    for setting in given:
        header, _sign, meaning = setting.rpartition("=")
        if not header or meaning.strip().lower() not in ROLES:
            raise click.BadParameter(
                f"{setting!r} is not HEADER=MEANING. The meanings are {', '.join(ROLES)}."
            )
        meanings[header] = meaning.strip().lower()
    return meanings


_READING = (
    click.option("--config", metavar="FILE", help="YAML settings, in place of a project's."),
    click.option(
        "--preset",
        type=click.Choice(["chains", "companies", "organisations"]),
        help="Whether the rows are shops, payments or people; detected by default.",
    ),
    click.option(
        "--column",
        "columns",
        metavar="HEADER=MEANING",
        multiple=True,
        callback=_meanings,
        help="What a column means, such as 'Trading As=name' or 'Notes=none'. May be repeated.",
    ),
    click.option("--sheet", "input__sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--table", "input__table", metavar="NAME", help="A table, view or zipped file."),
    click.option("--encoding", "input__encoding", metavar="NAME", help="Such as cp1252."),
    click.option("--delimiter", "input__delimiter", metavar="CHAR", help="What parts the cells."),
    click.option(
        "--bad-rows",
        "input__bad_rows",
        type=click.Choice(["refuse", "carry"]),
        help="What becomes of a line that cannot be cut into cells: carry passes it on unlinked.",
    ),
)


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """INPUT, and the flags that say how to read it."""
    for option in reversed(_READING):
        command = option(command)
    return input_argument(command)


def overrides_of(flags: dict[str, Any]) -> dict[str, Any]:
    """The settings that were given, by dotted key."""
    return {flag.replace("__", "."): value for flag, value in flags.items() if value is not None}
