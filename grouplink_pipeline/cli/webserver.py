"""Dagster's web server with one more address, so that a report opens from the UI with a click.

    python -m grouplink_pipeline.cli.webserver PROJECT HOST PORT

A browser follows no link from a web page to a file. Dagster has no public way to add an address,
so this starts its application as its own command does. `tests/system/test_ui.py` holds it to that.
"""

import sys
from contextlib import suppress
from pathlib import Path

import dagster as dg
import uvicorn
from dagster._core.workspace.context import WorkspaceProcessContext
from dagster._core.workspace.load_target import WorkspaceFileTarget
from dagster_webserver import cli as own
from dagster_webserver.app import create_app_from_workspace_process_context
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.project.folder import REPORTS_PATH, Project


def report_route(project: Project) -> Route:
    def report(request: Request) -> Response:
        try:
            page = project.published(request.path_params["snapshot"]) / "report.html"
        except GrouplinkError:
            return PlainTextResponse("No such snapshot has been published.", status_code=404)
        return FileResponse(page, headers={"Cache-Control": "no-store"})

    return Route(f"{REPORTS_PATH}/{{snapshot}}/report.html", report)


def serve(project: Project, host: str, port: int) -> None:
    with dg.DagsterInstance.get() as instance:
        instance.optimize_for_webserver(
            own.DEFAULT_DB_STATEMENT_TIMEOUT,
            own.DEFAULT_POOL_RECYCLE,
            own.DEFAULT_POOL_MAX_OVERFLOW,
        )
        target = WorkspaceFileTarget(paths=[str(project.root / "workspace.yaml")])
        with WorkspaceProcessContext(instance, target, version=dg.__version__) as workspace:
            app = create_app_from_workspace_process_context(workspace)
            app.router.routes.insert(0, report_route(project))
            uvicorn.run(app, host=host, port=port, log_level="warning")


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        serve(Project.open(Path(sys.argv[1])), sys.argv[2], int(sys.argv[3]))
