"""The `grouplink` command. Each subcommand imports what it needs only when it runs."""

import gc
import signal
import sys
from typing import Any

import click

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.urls import without_secrets
from grouplink_pipeline.cli.columns import columns
from grouplink_pipeline.cli.project import init, ui
from grouplink_pipeline.cli.review import explain, report
from grouplink_pipeline.cli.run import demo, run
from grouplink_pipeline.cli.snapshots import accept, remove, status
from grouplink_pipeline.cli.terminal import say
from grouplink_pipeline.cli.tuning import compare, learn
from grouplink_pipeline.errors import plain_errors

INTERRUPTED = 130  # what a shell reports after Ctrl-C


class _Commands(click.Group):
    """Ends every user's mistake in a message and never in a traceback."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """Run as the whole of a process, which may be tuned for a short life."""
        # igraph would spend a second on importing it, for plots that no command draws.
        sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]
        gc.set_threshold(50_000)  # or it would search each library's tables as they are loaded
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are removed
        try:
            return self.main(*args, **kwargs)
        finally:
            gc.freeze()  # or the exit would search all of Dagster for garbage

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Take passwords out before anything else, as even a usage error repeats its argument."""
        try:
            return super().parse_args(ctx, list(map(without_secrets, args)))
        except GrouplinkError as error:
            raise click.ClickException(str(error)) from None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with plain_errors():
                return super().invoke(ctx)
        except GrouplinkError as error:
            say(f"Error: {error}")
            sys.exit(1)
        except KeyboardInterrupt:
            say("Interrupted.")
            sys.exit(INTERRUPTED)


@click.group(
    cls=_Commands,
    commands=[
        run,
        columns,
        demo,
        init,
        ui,
        status,
        accept,
        remove,
        learn,
        compare,
        explain,
        report,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="grouplink", prog_name="grouplink")
def main() -> None:
    """Group shops by chain, payments by company, and people by organisation."""
