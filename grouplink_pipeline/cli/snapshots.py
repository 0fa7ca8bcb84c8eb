"""The commands that look after a project's snapshots: `status`, `accept` and `remove`."""

import json
from pathlib import Path

import click

from grouplink_pipeline.cli.options import json_option, project_option
from grouplink_pipeline.cli.terminal import one_line, say
from grouplink_pipeline.project import Project


@click.command()
@project_option
@json_option
def status(project: Path, as_json: bool) -> None:
    """Say which assets of each snapshot are outdated, and why."""
    opened = Project.open(project)

    from grouplink_pipeline.project import latest
    from grouplink_pipeline.project.graph import ASSETS
    from grouplink_pipeline.project.snapshot import Snapshot
    from grouplink_pipeline.project.status import Survey

    survey = Survey(opened)
    names, passed_over = survey.snapshots()
    statuses = [survey.status(name) for name in names]
    newest = opened.latest_name()
    if as_json:
        entries = [
            {"snapshot": s.snapshot, "outdated": s.outdated, "reason": s.reason}
            | {"latest": s.snapshot == newest, "held": bool(s.held)}
            for s in statuses
        ]
        click.echo(json.dumps(entries, indent=2))
    elif not statuses:
        click.echo("There is no snapshot yet.")
    for each in [] if as_json else statuses:
        mark = " (latest)" if each.snapshot == newest else ""
        click.echo(one_line(f"{each.snapshot}{mark}: {each.reason}"))
        if each.outdated:
            assets = "all" if each.outdated == list(ASSETS) else ", ".join(each.outdated)
            click.echo(f"  Assets to run: {assets}")
        if each.held:
            warning = latest.warning(Snapshot(opened, each.snapshot), "--project", str(project))
            for sentence in ("Its result is held.", *warning):
                click.echo(one_line(f"  {sentence}"))
    for file, why in passed_over.items():
        say(one_line(f"{file!r} is not linked: {why}."), stderr=as_json)


@click.command()
@click.argument("snapshot")
@project_option
def accept(snapshot: str, project: Path) -> None:
    """Let a result that is held for a sharp change become the latest."""
    opened = Project.open(project)

    from grouplink_pipeline.project import latest
    from grouplink_pipeline.project.snapshot import Snapshot

    accepted = Snapshot(opened, snapshot)
    opened.published_name(snapshot)  # its lock would make a folder for a mistyped name
    with accepted.locked(say):
        latest.accept(accepted)
    _say_latest(opened)


@click.command()
@click.argument("snapshot")
@project_option
@click.option("--yes", is_flag=True, help="Do not ask.")
def remove(snapshot: str, project: Path, yes: bool) -> None:
    """Delete a snapshot's results and history. Its export and the other snapshots' ids stay."""
    opened = Project.open(project)

    from grouplink_pipeline.project import removal
    from grouplink_pipeline.project.snapshot import Snapshot

    doomed = Snapshot(opened, snapshot)
    removal.require_known(doomed)
    if not yes:
        click.confirm(f"Delete the results of {snapshot!r}?", abort=True, err=True)
    removal.remove(doomed, say)
    if (opened.state / "dagster").exists():
        from grouplink_pipeline.definitions.history import forget_partition, open_instance
        from grouplink_pipeline.definitions.pipeline import Pipeline

        with open_instance(opened) as instance:
            forget_partition(instance, Pipeline(opened.root), snapshot)
    say(f"Removed {snapshot!r}. Its export is untouched, and is not linked again by itself.")
    _say_latest(opened)


def _say_latest(project: Project) -> None:
    name = project.latest_name()
    say(f"The latest snapshot is {name!r}." if name else "No snapshot is the latest now.")
