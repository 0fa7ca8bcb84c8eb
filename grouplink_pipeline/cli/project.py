"""`grouplink init` and `grouplink ui`."""

import shlex
from pathlib import Path

import click

from grouplink_pipeline.cli.options import PATH, project_option
from grouplink_pipeline.cli.terminal import say
from grouplink_pipeline.project import Project


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
def init(folder: Path) -> None:
    """Lay out a project for your own data. No existing file is changed."""
    Project.create(folder, init=True)
    say(f"{folder} is ready. Drop exports into {folder / 'inbox'}, then start the UI:")
    say(f"  grouplink ui --project {shlex.quote(str(folder))}")


@click.command()
@project_option
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. The UI has no login, so anyone who reaches it can start runs.",
)
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True)
@click.option("--verbose", is_flag=True, help="Show Dagster's own log.")
def ui(project: Path, host: str, port: int, verbose: bool) -> None:
    """Run the Dagster UI, the inbox sensor and the schedule on a project, until Ctrl-C."""
    opened = Project.open(project)

    from grouplink_pipeline.cli.services import serve

    def announce(url: str) -> None:
        say(f"The UI is at {url}, and the inbox is {opened.inbox}. Ctrl-C stops it.")

    say("Starting the web server and the daemon.")
    serve(opened, host, port, announce, verbose=verbose)
