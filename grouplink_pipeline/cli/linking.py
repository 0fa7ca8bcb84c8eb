"""What `grouplink run` does: check the request, link the input, hand over the files."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.sources.changes import check_source
from grouplink_core.reading.sources.fetching import spooled
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.review import write_report
from grouplink_core.sharding import check_cluster
from grouplink_core.sql.database import scalar
from grouplink_core.storage.atomic import replacing
from grouplink_core.storage.urls import Bucket, Source, Stream, as_source, remembered
from grouplink_pipeline.cli.outputs import Outputs
from grouplink_pipeline.cli.progress import stderr_progress
from grouplink_pipeline.cli.scratch import link_alone
from grouplink_pipeline.cli.summary import print_summary
from grouplink_pipeline.cli.terminal import say
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project import Project, latest, publishing
from grouplink_pipeline.project.arrival import being_written
from grouplink_pipeline.project.exports import vouch
from grouplink_pipeline.project.inbox import stem
from grouplink_pipeline.project.inputs import Inputs, Options
from grouplink_pipeline.project.order import order_problem
from grouplink_pipeline.project.results import write_tables
from grouplink_pipeline.project.session import Session, SnapshotSession
from grouplink_pipeline.project.snapshot import Snapshot


def link_file(
    options: Options,
    outputs: Outputs,
    *,
    folder: Path | None = None,
    snapshot: str | None = None,
    verbose: bool = False,
    scores: bool = True,
    accept: bool = False,
) -> bool:
    """Returns whether the result was delivered, and not held."""
    assert options.source is not None
    source = as_source(options.source)
    source_files(source)  # a mistyped path should leave no project behind
    name = _snapshot_name(source, is_needed=bool(folder)) if snapshot is None else snapshot
    project = Project.create(folder) if folder else None
    progress = stderr_progress(verbose=verbose)
    with ExitStack() as stack:
        session: Session
        if project:
            kept = Snapshot(project, name)
            _require_place(kept)
            options = _keeping_streams(options, kept)
            in_inbox = (
                isinstance(source, Path) and source.parent.resolve() == project.inbox.resolve()
            )
            hindrance = being_written if in_inbox else None
            session = SnapshotSession(stack, kept, say, options=options, hindrance=hindrance)
        else:
            session = Session(stack, Inputs.gather(options))
        check_source(session.inputs.source, session.config.input)
        outputs.check(session.inputs, project)
        session.after_reading = lambda: outputs.check_input(session)
        check_cluster(session.config)
        held, is_rerun = [], False
        if isinstance(session, SnapshotSession):
            stack.enter_context(_telling_if_published(session.snapshot))
            is_rerun = "groups" in _update(session, options, progress, verbose=verbose)
            if accept:
                latest.accept(session.snapshot)
            held = latest.warning(session.snapshot, "--project", str(folder))
        else:
            link_alone(session, progress, explains=bool(outputs.report))
            if outputs.report:
                with progress.step("report", {}):
                    write_tables(session.db, session.result, session.config)
                    write_report(session.result, session.result / "report.html", snapshot=name)
        is_empty = not scalar(session.db, "SELECT EXISTS (FROM records)")
        if is_empty and outputs.has_database() and not (accept or held):
            held = ["The input has no rows, which would empty the table."]
        with progress.step("output", {}):
            written = outputs.write(session, is_held=bool(held))
        print_summary(session, written, folder, held=held, is_rerun=is_rerun, scores=scores)
    return not held


def _require_place(snapshot: Snapshot) -> None:
    others = set(snapshot.project.snapshot_names())
    if snapshot.name not in others and (problem := order_problem(snapshot.name, others)):
        raise GrouplinkError(f"{snapshot.name!r} cannot be a snapshot: {problem}, with --snapshot.")


@contextmanager
def _telling_if_published(snapshot: Snapshot) -> Iterator[None]:
    """A run that is stopped may have published already."""
    before = publishing.current(snapshot)
    try:
        yield
    except BaseException:
        if publishing.current(snapshot) != before:
            say(
                f"The new result of {snapshot.name!r} is published, and the latest snapshot is "
                f"{snapshot.project.latest_name()!r}. Run the command again to finish its outputs."
            )
        raise


def _snapshot_name(source: Source, *, is_needed: bool) -> str:
    if isinstance(source, Path):
        return stem(source)
    if isinstance(source, Bucket) and source.name and "*" not in source.name:
        return stem(Path(source.name))
    if is_needed:
        raise GrouplinkError(
            f"A project needs a name for the export from {source}. "
            "Give one such as 2026-03-01, with --snapshot."
        )
    return "input"


def _keeping_streams(options: Options, snapshot: Snapshot) -> Options:
    """A stream cannot be read again, so its snapshot keeps a copy for reruns."""
    assert options.source is not None
    given = [options.source] if isinstance(options.source, str) else list(options.source)
    for place, text in enumerate(given):
        if isinstance(stream := as_source(text), Stream):
            snapshot.folder.mkdir(parents=True, exist_ok=True)
            given[place] = str(snapshot.folder / f"input-{place + 1}")
            with replacing(Path(given[place])) as draft:
                shutil.copyfile(spooled(stream), draft)
    return options.model_copy(update={"source": remembered(given)})


def _update(
    session: SnapshotSession, options: Options, progress: Progress, *, verbose: bool
) -> list[str]:
    """Have Dagster materialise the snapshot's outdated assets, and return their names."""
    assets = session.freshness.outdated(need_tables=True)
    if "evaluation" in assets:
        session.load_truth()  # a mistake in it should not have to wait for all the linking
    session.snapshot.remember(options)
    vouch(session.snapshot, session.inputs.source)
    if "records" not in assets:
        session.after_reading()
    if assets:
        from grouplink_pipeline.definitions.in_process import materialise

        materialise(session, assets, progress, verbose=verbose)
    else:
        say("Nothing has changed since the last run.")
    session.follow_moved_fixes()  # for the summary
    return assets
