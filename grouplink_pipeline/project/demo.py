"""The demo's project: a generated export in the inbox, with its truth."""

from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.folder import Project

DEMO_FOLDER = Path("grouplink-demo")
DEMO_SNAPSHOT = "demo"


def demo_export(project: Project) -> Path:
    return project.inbox / f"{DEMO_SNAPSHOT}.csv"


def create_demo(path: Path) -> Project:
    """Open the demo's project, making it if need be."""
    project = Project.create(path)
    with project.lock("demo"):  # the web server and the daemon both load it
        if not demo_export(project).exists():
            from grouplink_pipeline.demo import make_register
            from grouplink_pipeline.project.exports import vouch
            from grouplink_pipeline.project.inputs import Options
            from grouplink_pipeline.project.snapshot import Snapshot

            truth_file = project.root / "truth.csv"
            has_labels = truth_file.exists() and len(truth_file.read_bytes().splitlines()) > 1
            if has_labels or project.published_names() or any(project.inbox.glob("*")):
                raise GrouplinkError(
                    f"{path} holds other data. Give the demo a new folder with --project."
                )
            listings, truth = make_register()
            write_text(demo_export(project), listings.to_csv(index=False))
            write_text(truth_file, truth.to_csv(index=False))
            snapshot = Snapshot(project, DEMO_SNAPSHOT)
            snapshot.remember(Options())
            vouch(snapshot, demo_export(project))
    return project
