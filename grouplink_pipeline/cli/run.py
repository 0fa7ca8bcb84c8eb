"""`grouplink run` and `grouplink demo`: their flags, and nothing that is slow to import."""

import shlex
import sys
from pathlib import Path
from typing import Any

import click

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.urls import Target, as_target, remembered
from grouplink_pipeline.cli.options import PATH, overrides_of, reading_options
from grouplink_pipeline.cli.terminal import say
from grouplink_pipeline.project.demo import DEMO_FOLDER, DEMO_SNAPSHOT, create_demo, demo_export

HELD = 3
"""The exit status of a run whose result is held."""


def _target(_: click.Context, __: click.Parameter, given: str | None) -> Target | None:
    return None if given is None else as_target(given)


@click.command()
@click.option(
    "-o",
    "--output",
    "out",
    required=True,
    metavar="OUT",
    callback=_target,
    help="Where the groups go: CSV, Parquet, xlsx or DuckDB, by its ending, or a postgresql://, "
    "s3:// or gs:// address.",
)
@click.option("--output-table", metavar="NAME", help="The table, where OUT is a database.")
@click.option(
    "--project",
    metavar="DIR",
    type=PATH,
    help="Keep state, history and stable ids here; made if missing.",
)
@click.option(
    "--snapshot",
    metavar="NAME",
    help="Which export this is, such as 2026-03-01; by default the file's stem.",
)
@reading_options
@click.option(
    "--method",
    type=click.Choice(["grouplink", "paper"]),
    help="The evidence rules: ours by default, or the published ones.",
)
@click.option("--truth", metavar="FILE", help="Known groups to score against: id and group.")
@click.option("--fixes", metavar="FILE", multiple=True, help="Corrections. May be repeated.")
@click.option(
    "--brands",
    metavar="FILE",
    multiple=True,
    help="Known brands: the Name Suggestion Index, a table of yours or an earlier --chains table. "
    "May be repeated.",
)
@click.option(
    "--against",
    metavar="CHAINS",
    help="Give rows the ids and names of the groups in an earlier --chains table.",
)
@click.option(
    "--details",
    is_flag=True,
    help="Add confidence, site_id, group_sites, brand_id, parent_id and source.",
)
@click.option(
    "--chains", metavar="FILE", callback=_target, help="Also write one row for each group here."
)
@click.option("--report", metavar="FILE.html", type=PATH, help="Also write the review page here.")
@click.option(
    "--workers", "run__workers", metavar="N", type=click.IntRange(1), help="Local processes to use."
)
@click.option("--scheduler", "run__scheduler", metavar="ADDRESS", help="A Dask cluster instead.")
@click.option(
    "--storage",
    "run__storage",
    metavar="DIR_OR_URL",
    help="A folder or bucket that every worker reaches. With it they do most of the work, and OUT "
    "may be a folder of Parquet parts.",
)
@click.option(
    "--memory-limit",
    "run__memory_limit",
    metavar="SIZE",
    help="What may be held before spilling to disk, such as 2GB; "
    "by default a third of the machine's memory.",
)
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
    config: str | None,
    truth: str | None,
    fixes: tuple[str, ...],
    brands: tuple[str, ...],
    against: str | None,
    details: bool,
    chains: Target | None,
    report: Path | None,
    accept: bool,
    verbose: bool,
    **flags: Any,
) -> None:
    """Link the records of INPUT, and write each one's group to OUT.

    INPUT is files of one format, a folder, a pattern, - for standard input, or a postgresql://,
    s3:// or gs:// address.
    """
    if flags["run__workers"] and flags["run__scheduler"]:
        raise click.UsageError("Give either --workers or --scheduler, not both.")
    if against and project:
        raise click.UsageError("A project keeps its ids by itself, so it takes no --against.")
    if flags["run__storage"]:
        flags["run__storage"] = remembered([flags["run__storage"]])
    overrides = overrides_of(flags)
    if flags["run__workers"]:
        overrides["run.scheduler"] = None  # the flag outranks a scheduler in the configuration

    from grouplink_pipeline.cli.linking import link_file
    from grouplink_pipeline.cli.outputs import Outputs
    from grouplink_pipeline.project.inputs import Options

    options = Options(
        source=remembered(source),
        config=config,
        fixes=fixes,
        brands=brands,
        truth=truth,
        against=against,
        overrides=overrides,
    ).with_paths(lambda path: str(Path(path).absolute()))  # for reruns from the UI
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
    type=PATH,
    default=DEMO_FOLDER,
    show_default=True,
    help="Where the demo is kept.",
)
def demo(folder: Path) -> None:
    """Link a made-up register of shops, and show what GROUP BY would get wrong."""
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
