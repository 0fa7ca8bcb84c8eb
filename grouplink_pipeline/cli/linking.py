"""What `grouplink run` does: check the request, materialise the assets, hand over the files."""

import shutil
from contextlib import ExitStack
from pathlib import Path

from grouplink_core.atomic import replacing
from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import identify_sites, list_chains
from grouplink_core.reading import source_files
from grouplink_core.sharding import check_cluster
from grouplink_core.writing import CHAINS, DETAILED_GROUPS, check_output, write_output
from grouplink_pipeline.cli.progress import stderr_progress
from grouplink_pipeline.cli.run import importing
from grouplink_pipeline.cli.summary import print_summary
from grouplink_pipeline.cli.targets import check_report
from grouplink_pipeline.cli.terminal import say
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.arrival import being_written
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.inbox import stem
from grouplink_pipeline.project.inputs import Inputs, Options
from grouplink_pipeline.project.session import ScratchSession, Session, SnapshotSession
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.steps import WORK, Step


def link_file(
    options: Options,
    out: Path,
    *,
    details: bool = False,
    chains: Path | None = None,
    report: Path | None = None,
    folder: Path | None = None,
    snapshot: str | None = None,
    verbose: bool = False,
) -> None:
    assert options.source is not None
    exports = source_files(Path(options.source))
    name = stem(Path(options.source)) if snapshot is None else snapshot
    project = Project.create(folder) if folder else None
    progress = stderr_progress(verbose=verbose)
    with ExitStack() as stack:
        session: Session
        if project:
            in_inbox = Path(options.source).parent.resolve() == project.inbox.resolve()
            session = SnapshotSession(
                stack,
                Snapshot(project, name),
                say,
                options=options,
                hindrance=being_written if in_inbox else None,
            )
        else:
            session = ScratchSession(stack, Inputs.gather(options), name, for_report=bool(report))
        _check_targets(out, chains, report, [*exports, *session.inputs.side_files], project)
        assets = _plan(session)
        check_cluster(session.config)
        if "evaluation" in assets:
            session.load_truth()  # a mistake in it should not have to wait for all the linking
        if isinstance(session, SnapshotSession):
            session.snapshot.remember(options)
            if not {*assets} & {"value_fixes", "link_fixes", "groups"}:
                session.follow_moved_fixes()  # for the summary

        if assets:
            _make(session, assets, progress, verbose=verbose)
        else:
            say("Nothing has changed since the last run.")
        with progress.step("output", {}):
            _hand_over(session, out, chains, report, details=details)
        print_summary(session, [out, chains, report], folder)


def _make(session: Session, assets: list[str], progress: Progress, *, verbose: bool) -> None:
    """With no history to keep and no log to show, a run is spared Dagster's seconds of start-up."""
    if isinstance(session, SnapshotSession) or verbose:
        with importing():
            from grouplink_pipeline.definitions.in_process import materialise

        materialise(session, assets, progress, verbose=verbose)
        return
    for name in assets:
        WORK[name].perform(Step(session), progress)


def _plan(session: Session) -> list[str]:
    if isinstance(session, SnapshotSession):
        return session.freshness.outdated(need_tables=True)
    unwanted = {"group_changes"}
    if not session.publishes:
        unwanted |= {"report"} if session.inputs.truth else {"report", "evaluation"}
    return [name for name in ASSETS if name not in unwanted]


def _check_targets(
    out: Path, chains: Path | None, report: Path | None, inputs: list[Path], project: Project | None
) -> None:
    check_output(out, inputs)
    if chains:
        check_output(chains, inputs)
        if chains.resolve() == out.resolve():
            raise GrouplinkError(f"-o and --chains both name {out}. Give each its own file.")
    if report:
        check_report(report)
    reserved = (project.inbox, project.publications, project.state) if project else ()
    for target in filter(None, (out, chains, report)):
        if any(target.resolve().is_relative_to(folder) for folder in reserved):
            raise GrouplinkError(
                f"{target} lies in the project's inbox or among its results. Write it elsewhere."
            )


def _hand_over(
    session: Session, out: Path, chains: Path | None, report: Path | None, *, details: bool
) -> None:
    if details:
        identify_sites(session.db)
        write_output(session.db, out, DETAILED_GROUPS)
    elif session.publishes and out.suffix == ".parquet":
        _copy(session.result / "groups.parquet", out)
    else:
        write_output(session.db, out)
    if chains:
        if not session.publishes:
            list_chains(session.db)
        write_output(session.db, chains, CHAINS)
    if report:
        _copy(session.result / "report.html", report)


def _copy(source: Path, target: Path) -> None:
    with replacing(target) as draft:
        shutil.copyfile(source, draft)
