"""Dagster's web server with one more address, so that a report opens from the UI with a click.

    python -m grouplink_pipeline.cli.webserver PROJECT HOST PORT

A browser follows no link from a web page to a file. Dagster has no public way to add an address,
so this starts its application as its own command does. `tests/system/test_ui.py` holds it to that.
"""

import socket
import sys
import time
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from threading import Thread

import dagster as dg
import uvicorn
from dagster._core.workspace.context import WorkspaceProcessContext
from dagster._core.workspace.load_target import WorkspaceFileTarget
from dagster_webserver import cli as own
from dagster_webserver.app import create_app_from_workspace_process_context
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project.folder import REPORTS_PATH, Project

_WATCH_SECONDS = 5


def is_loopback(host: str) -> bool:
    return all(ip_address(found[4][0]).is_loopback for found in socket.getaddrinfo(host, None))


def report_route(project: Project) -> Route:
    def report(request: Request) -> Response:
        try:
            page = project.published(request.path_params["snapshot"]) / "report.html"
        except GrouplinkError:
            return PlainTextResponse("No such snapshot has been published.", status_code=404)
        return FileResponse(page, headers={"Cache-Control": "no-store"})

    return Route(f"{REPORTS_PATH}/{{snapshot}}/report.html", report)


def follow_schedule(project: Project, workspace: WorkspaceProcessContext) -> None:
    """The daemon loads the definitions anew every minute, but the web server never would."""
    shown = None
    while True:
        with suppress(GrouplinkError):
            cron = Pipeline(project.root).cron()
            if shown not in (None, cron):
                workspace.reload_workspace()
            shown = cron
        time.sleep(_WATCH_SECONDS)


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
            if is_loopback(
                host
            ):  # or a web page could read it, by giving its own name this address
                names = ["localhost", "127.0.0.1", "[::1]", host]
                app.add_middleware(TrustedHostMiddleware, allowed_hosts=names)
            Thread(target=follow_schedule, args=(project, workspace), daemon=True).start()
            uvicorn.run(app, host=host, port=port, log_level="warning")


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        serve(Project.open(Path(sys.argv[1])), sys.argv[2], int(sys.argv[3]))
