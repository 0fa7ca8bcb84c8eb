"""Starting a real Dagster UI on a free loopback port, and waiting for what it does."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.request import ProxyHandler, Request, build_opener

from grouplink_pipeline.definitions.jobs import JOB_NAME
from grouplink_pipeline.project.graph import ASSETS

PATIENCE = 600  # seconds; a slow machine may need them, and a fast one never waits that long


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.5)
    return found


class Server:
    def __init__(self, process, port):
        self.process = process
        self.url = f"http://127.0.0.1:{port}"

    def ask(self, query, **variables):
        """Query the GraphQL interface that the UI itself uses."""
        assert self.process.poll() is None, "The server has stopped."
        body = json.dumps({"query": query, "variables": variables}).encode()
        request = Request(f"{self.url}/graphql", body, {"Content-Type": "application/json"})
        with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as answer:
            return json.load(answer)["data"]

    def snapshots(self):
        """The partitions, or None while the server is starting."""
        with suppress(OSError):
            for asset in self.ask("{assetNodes {partitionKeys}}")["assetNodes"]:
                return asset["partitionKeys"]
        return None

    def launch(self, snapshot, asset):
        """Start a run of one asset, and return its id."""
        run = {
            "selector": {
                "repositoryLocationName": "grouplink",
                "repositoryName": "__repository__",
                "jobName": JOB_NAME,
                "assetSelection": [{"path": [asset]}],
            },
            "executionMetadata": {"tags": [{"key": "dagster/partition", "value": snapshot}]},
        }
        query = """mutation ($run: ExecutionParams!) {
            launchRun(executionParams: $run) {...on LaunchRunSuccess {run {id}}}
        }"""
        return self.ask(query, run=run)["launchRun"]["run"]["id"]

    def run(self, run_id):
        return next(run for run in self.runs() if run["id"] == run_id)

    def runs(self):
        """Every run, oldest first."""
        fields = "id status tags {key value} stepStats {stepKey}"
        found = self.ask(f"{{runsOrError {{...on Runs {{results {{{fields}}}}}}}}}")
        return [
            run
            | {
                "tags": {tag["key"]: tag["value"] for tag in run["tags"]},
                "steps": {step["stepKey"] for step in run["stepStats"]},
            }
            for run in reversed(found["runsOrError"]["results"])
        ]

    def is_idle(self):
        return all(run["status"] in ("SUCCESS", "FAILURE", "CANCELED") for run in self.runs())


@contextmanager
def serving(*arguments, cwd):
    """Run `python -m ARGUMENTS --port FREE`, and stop it as Ctrl-C would."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    process = subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments), "--host", "127.0.0.1", "--port", str(port)],
        cwd=cwd,
        env={name: value for name, value in os.environ.items() if name != "DAGSTER_HOME"},
        start_new_session=True,
    )
    try:
        server = Server(process, port)
        wait_for(lambda: server.snapshots() is not None, "the UI")
        yield server
    finally:
        process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(60)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def materialise_everything(page, server, button):
    """Click through the asset graph's dialog, choosing all snapshots."""
    page.goto(f"{server.url}/asset-groups/")
    page.get_by_role("button", name="Materialize all").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_text(f"materialize {len(ASSETS)} assets").wait_for()
    dialog.get_by_role("button", name="All", exact=True).click()
    dialog.get_by_role("button", name=button).click()
    dialog.wait_for(state="hidden")
