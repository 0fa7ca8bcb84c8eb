"""The commands that question a published snapshot: `explain` and `report`."""

import json
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path

import click

from grouplink_core.storage.urls import remembered
from grouplink_pipeline.cli.options import PATH, json_option, project_option
from grouplink_pipeline.cli.targets import check_report
from grouplink_pipeline.cli.terminal import one_line, say
from grouplink_pipeline.project import Project

snapshot_option = click.option(
    "--snapshot", metavar="NAME", help="The snapshot to read. By default, the latest."
)


@click.command()
@click.argument("record_id", metavar="ID_OR_NAME")
@click.argument("other_id", metavar="[OTHER]", required=False)
@project_option
@snapshot_option
@click.option("--input", "source", metavar="FILE", help="Link this file first, with no project.")
@click.option("--config", metavar="FILE", help="YAML settings for --input.")
@click.option("--fixes", metavar="FILE", multiple=True, help="Corrections for --input.")
@json_option
def explain(
    record_id: str,
    other_id: str | None,
    project: Path,
    snapshot: str | None,
    source: str | None,
    config: str | None,
    fixes: tuple[str, ...],
    as_json: bool,
) -> None:
    """Say why a record is in its group, or why two are together or apart.

    Given a name, list the groups and records that go by it.
    """
    from grouplink_core import review

    if source and (snapshot or project != Path()):
        raise click.UsageError("Give either --input, or --project and --snapshot.")
    if not source and (config or fixes):
        raise click.UsageError("--config and --fixes go with --input. A project has its own.")
    with ExitStack() as stack:
        if source:
            folder = _linked(stack, source, config, fixes)
        else:
            folder = Project.open(project).published(snapshot)
        explanation = review.explain(folder, record_id, other_id)
    if as_json:
        click.echo(json.dumps(asdict(explanation), indent=2))
        return
    for line in review.in_words(explanation):
        click.echo(one_line(line))


def _linked(stack: ExitStack, source: str, config: str | None, fixes: tuple[str, ...]) -> Path:
    """The result of a run that is kept for as long as `stack`."""
    from grouplink_pipeline.cli.scratch import link_alone
    from grouplink_pipeline.progress import Progress
    from grouplink_pipeline.project.inputs import Inputs, Options
    from grouplink_pipeline.project.results import write_tables
    from grouplink_pipeline.project.session import Session

    inputs = Inputs.gather(Options(source=remembered([source]), config=config, fixes=fixes))
    session = Session(stack, inputs)
    link_alone(session, Progress(lambda _: None), explains=True)
    write_tables(session.db, session.result, session.config)
    return session.result


@click.command()
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE.html", help="The page.")
@project_option
@snapshot_option
def report(output: Path, project: Path, snapshot: str | None) -> None:
    """Write a snapshot's review page, as one HTML file that works offline."""
    from grouplink_core.review import write_report
    from grouplink_pipeline.project import latest, publishing
    from grouplink_pipeline.project.snapshot import Snapshot

    check_report(output)
    opened = Project.open(project)
    name = opened.published_name(snapshot)
    folder = opened.published(snapshot)  # as `latest`, the result that stands in for a held one
    held = latest.warning(Snapshot(opened, name)) if publishing.manifest(folder).get("held") else []
    figures = write_report(folder, output, snapshot=name, held=held)
    say(
        f"Wrote {output}: snapshot {name}, with {figures['groups shown']:,} of its "
        f"{figures['groups']:,} groups. Open it in a browser."
    )
