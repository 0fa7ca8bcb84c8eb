"""INPUT and OUT on the command line, either of which may be an address."""

import click

from grouplink_core.storage.urls import Target, as_target

input_argument = click.argument("source", metavar="INPUT...", nargs=-1, required=True)
bad_rows_option = click.option(
    "--bad-rows",
    type=click.Choice(["refuse", "carry"]),
    help="What becomes of a line that cannot be cut into cells: carry passes it on unlinked.",
)


def target(_: click.Context, __: click.Parameter, given: str | None) -> Target | None:
    return None if given is None else as_target(given)
