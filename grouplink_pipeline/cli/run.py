"""`grouplink run` and `grouplink demo`: their flags, and nothing that is slow to import."""

import shlex
import sys
from pathlib import Path
from typing import Any

import click

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.urls import Target, remembered
from grouplink_pipeline.cli.addresses import bad_rows_option, input_argument, target
from grouplink_pipeline.cli.columns import column_option
from grouplink_pipeline.cli.importing import importing
from grouplink_pipeline.cli.terminal import say
from grouplink_pipeline.project.demo import DEMO_FOLDER, DEMO_SNAPSHOT, create_demo, demo_export

HELD = 3
"""The exit status of a run whose result is held."""
_PATH = click.Path(path_type=Path)
# The configuration key that each remaining flag sets.
_SETTINGS = {
    "preset": "preset",
    "columns": "columns",
    "method": "method",
    "workers": "run.workers",
    "scheduler": "run.scheduler",
    "storage": "run.storage",
    "memory_limit": "run.memory_limit",
    "sheet": "input.sheet",
    "table": "input.table",
    "encoding": "input.encoding",
    "delimiter": "input.delimiter",
    "bad_rows": "input.bad_rows",
}


@click.command()
@input_argument
@click.option(
    "-o",
    "--output",
    "out",
    required=True,
    metavar="OUT",
    callback=target,
    help="Where the groups go: CSV, Parquet, xlsx or DuckDB, by its ending, or a postgresql://, "
    "s3:// or gs:// address.",
)
@click.option("--output-table", metavar="NAME", help="The table, where OUT is a database.")
@click.option(
    "--project",
    metavar="DIR",
    type=_PATH,
    help="Keep state, history and stable ids here; made if missing.",
)
@click.option(
    "--snapshot",
    metavar="NAME",
    help="Which export this is, such as 2026-03-01; by default the file's stem.",
)
@click.option(
    "--config",
    metavar="FILE",
    type=_PATH,
    help="YAML settings, in place of the project's. By default all is detected.",
)
@click.option(
    "--preset",
    type=click.Choice(["chains", "companies", "organisations"]),
    help="Whether the rows are shops, payments or people; detected by default.",
)
@column_option
@click.option(
    "--method",
    type=click.Choice(["grouplink", "paper"]),
    help="The evidence rules: ours by default, or the published ones.",
)
@click.option(
    "--truth",
    metavar="FILE",
    type=_PATH,
    help="Known groups to score against, in the columns id and group.",
)
@click.option(
    "--fixes",
    metavar="FILE",
    type=_PATH,
    multiple=True,
    help="Corrections, added to the project's. May be repeated.",
)
@click.option(
    "--brands",
    metavar="FILE",
    type=_PATH,
    multiple=True,
    help="Known brands: the Name Suggestion Index, a table of yours or an earlier --chains table. "
    "May be repeated.",
)
@click.option(
    "--against",
    metavar="CHAINS",
    type=_PATH,
    help="Give rows the ids and names of the groups in an earlier --chains table.",
)
@click.option(
    "--details",
    is_flag=True,
    help="Add confidence, site_id, group_sites, brand_id, parent_id and source.",
)
@click.option(
    "--chains", metavar="FILE", callback=target, help="Also write one row for each group here."
)
@click.option("--report", metavar="FILE.html", type=_PATH, help="Also write the review page here.")
@click.option("--workers", metavar="N", type=click.IntRange(min=1), help="Local processes to use.")
@click.option("--scheduler", metavar="ADDRESS", help="A Dask cluster to use instead.")
@click.option(
    "--storage",
    metavar="DIR_OR_URL",
    help="A folder or bucket that every worker reaches. With it they do most of the work, and OUT "
    "may be a folder of Parquet parts.",
)
@click.option(
    "--memory-limit",
    metavar="SIZE",
    help="What may be held before spilling to disk, such as 2GB; "
    "by default a third of the machine's memory.",
)
@click.option("--sheet", metavar="NAME", help="The worksheet of a workbook that has several.")
@click.option("--table", metavar="NAME", help="The table or view of a database, or a zip's file.")
@click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1252.")
@click.option("--delimiter", metavar="CHAR", help="The character between cells.")
@bad_rows_option
@click.option("--accept", is_flag=True, help="Deliver a result that would be held.")
@click.option(
    "--verbose", is_flag=True, help="Show progress as plain lines, and in a project Dagster's log."
)
def run(
    source: tuple[str, ...],
    out: Target,
    output_table: str | None,
    project: Path | None,
    snapshot: str | None,
    config: Path | None,
    truth: Path | None,
    fixes: tuple[Path, ...],
    brands: tuple[Path, ...],
    against: Path | None,
    details: bool,
    chains: Target | None,
    report: Path | None,
    accept: bool,
    verbose: bool,
    **flags: Any,
) -> None:  # fmt: skip
    """Link the records of INPUT, and write each one's group to OUT.

    INPUT is files of one format, a folder, a pattern, - for standard input, or a postgresql://,
    s3:// or gs:// address.
    """
    if flags["workers"] and flags["scheduler"]:
        raise click.UsageError("Give either --workers or --scheduler, not both.")
    if against and project:
        raise click.UsageError("A project keeps its ids by itself, so it takes no --against.")
    if flags["storage"]:
        flags["storage"] = remembered([flags["storage"]])
    overrides = {_SETTINGS[flag]: value for flag, value in flags.items() if value is not None}
    if flags["workers"]:
        overrides["run.scheduler"] = None  # the flag outranks a scheduler in the configuration

    with importing():
        from grouplink_pipeline.cli.linking import link_file
        from grouplink_pipeline.cli.outputs import Outputs
        from grouplink_pipeline.project.inputs import Options

    options = Options(
        source=remembered(source),
        config=_whole(config) if config else None,
        fixes=tuple(map(_whole, fixes)),
        brands=tuple(map(_whole, brands)),
        truth=_whole(truth) if truth else None,
        against=_whole(against) if against else None,
        overrides=overrides,
    )
    outputs = Outputs(out, output_table, details, chains, report)
    if not link_file(
        options, outputs, folder=project, snapshot=snapshot, verbose=verbose, accept=accept
    ):
        sys.exit(HELD)


@click.command()
@click.option(
    "--project",
    "folder",
    metavar="DIR",
    type=_PATH,
    default=DEMO_FOLDER,
    show_default=True,
    help="Where the demo is kept.",
)
def demo(folder: Path) -> None:
    """Link a made-up register of shops, and show what GROUP BY would get wrong."""
    with importing():
        from grouplink_pipeline.cli.group_by import print_comparison
        from grouplink_pipeline.cli.linking import link_file
        from grouplink_pipeline.cli.outputs import Outputs
        from grouplink_pipeline.demo.register import HEADERS
        from grouplink_pipeline.project.inputs import Options

    project = create_demo(folder)
    if not demo_export(project).read_text("utf-8").startswith(",".join(HEADERS)):
        raise GrouplinkError(f"{folder} holds another demo. Name a new folder with --project.")
    options = Options(source=str(demo_export(project)))
    outputs = Outputs(folder / "groups.csv")
    link_file(options, outputs, folder=folder, snapshot=DEMO_SNAPSHOT, scores=False, accept=True)
    example = print_comparison(project.published(DEMO_SNAPSHOT), project.root / "truth.csv")
    where = f"--project {shlex.quote(str(folder))}"
    say("\nNext", bold=True)
    say(f"  grouplink explain {example} {where}")
    say(f"  grouplink ui {where}")


def _whole(path: Path) -> str:
    """A path that a rerun from the UI finds too. A link stays a link, as it may be repointed."""
    return str(path.absolute())
