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
_ENDED = ("SUCCESS", "FAILURE", "CANCELED")
_PLACE = {"repositoryLocationName": "grouplink", "repositoryName": "__repository__"}
_SCHEDULE = {**_PLACE, "scheduleName": "refresh"}
# Root may take a lease on any file. An ordinary account may not, and the server should be like one.
_UNPRIVILEGED = ["setpriv", "--bounding-set", "-lease"] if os.geteuid() == 0 else []


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(1)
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

    def launch(self, snapshot, *assets, job=JOB_NAME):
        """Start a run of a job or of some assets, and return its id."""
        chosen = {"assetSelection": [{"path": [asset]} for asset in assets]} if assets else {}
        run = {
            "selector": {**_PLACE, "jobName": job, **chosen},
            "executionMetadata": {"tags": [{"key": "dagster/partition", "value": snapshot}]},
        }
        query = """mutation ($run: ExecutionParams!) {
            launchRun(executionParams: $run) {...on LaunchRunSuccess {run {id}}}
        }"""
        return self.ask(query, run=run)["launchRun"]["run"]["id"]

    def finish(self, run_id):
        """Wait for a run, and return how it ended."""
        wait_for(lambda: self.statuses()[run_id] in _ENDED, "a run")
        return self.statuses()[run_id]

    def log(self, run_id):
        query = """query ($id: ID!) {logsForRun(runId: $id) {...on EventConnection {events {
            ...on MessageEvent {message} ...on ExecutionStepFailureEvent {error {message}}
        }}}}"""
        return json.dumps(self.ask(query, id=run_id))

    def backfill(self, job, snapshots):
        selector = {"partitionSetName": f"{job}_partition_set", "repositorySelector": _PLACE}
        query = """mutation ($what: LaunchBackfillParams!) {
            launchPartitionBackfill(backfillParams: $what) {
                ...on LaunchBackfillSuccess {backfillId}
            }
        }"""
        answer = self.ask(query, what={"selector": selector, "partitionNames": snapshots})
        return answer["launchPartitionBackfill"]["backfillId"]

    def checks(self, result):
        """The snapshots with a result such as `failed`, by asset and check, where there are any."""
        query = """{assetNodes {assetKey {path} assetChecksOrError {...on AssetChecks {checks {
            name partitionStatuses {...on AssetCheckDefaultPartitionStatuses {RESULTPartitions}}
        }}}}}""".replace("RESULT", result)
        return {
            (asset["assetKey"]["path"][0], check["name"]): sorted(snapshots)
            for asset in self.ask(query)["assetNodes"]
            for check in asset["assetChecksOrError"]["checks"]
            if (snapshots := (check["partitionStatuses"] or {}).get(f"{result}Partitions"))
        }

    def outdated(self):
        """The assets whose check `up_to_date` fails, by snapshot."""
        failed, found = self.checks("failed"), {}
        for asset in ASSETS:
            for snapshot in failed.get((asset, "up_to_date"), []):
                found.setdefault(snapshot, []).append(asset)
        return found

    def complaint(self, asset, check="up_to_date"):
        """What the newest results of a check say."""
        query = """query ($asset: String!, $check: String!) {
            assetCheckExecutions(assetKey: {path: [$asset]}, checkName: $check, limit: 3) {
                evaluation {metadataEntries {...on TextMetadataEntry {text}}}
            }
        }"""
        return json.dumps(self.ask(query, asset=asset, check=check))

    def failed(self):
        """The assets that are shown as failed for some snapshot."""
        nodes = self.ask("{assetNodes {assetKey {path} partitionStats {numFailed}}}")["assetNodes"]
        return {n["assetKey"]["path"][0] for n in nodes if n["partitionStats"]["numFailed"]}

    def last_made(self, asset):
        """The snapshot of an asset's newest materialisation."""
        query = """query ($asset: String!) {assetNodes(assetKeys: [{path: [$asset]}]) {
            assetMaterializations(limit: 1) {partition}
        }}"""
        return self.ask(query, asset=asset)["assetNodes"][0]["assetMaterializations"][0][
            "partition"
        ]

    def cron(self):
        query = """query ($it: ScheduleSelector!) {
            scheduleOrError(scheduleSelector: $it) {...on Schedule {cronSchedule}}
        }"""
        return self.ask(query, it=_SCHEDULE)["scheduleOrError"].get("cronSchedule")

    def stale(self, snapshot):
        """The assets that Dagster itself calls stale."""
        query = "query ($name: String) {assetNodes {assetKey {path} staleStatus(partition: $name)}}"
        nodes = self.ask(query, name=snapshot)["assetNodes"]
        return {node["assetKey"]["path"][0] for node in nodes if node["staleStatus"] == "STALE"}

    def next_tick(self, sensor):
        """What a sensor says in a tick that starts after this call."""
        query = """query ($sensor: SensorSelector!, $after: Float) {
            sensorOrError(sensorSelector: $sensor) {...on Sensor {sensorState {
                ticks(limit: 2, afterTimestamp: $after) {status skipReason error {message}}
            }}}
        }"""
        variables = {"sensor": {**_PLACE, "sensorName": sensor}, "after": time.time()}

        def ended():
            ticks = self.ask(query, **variables)["sensorOrError"]["sensorState"]["ticks"]
            return next((tick for tick in ticks if tick["status"] != "STARTED"), None)

        tick = wait_for(ended, f"a tick of {sensor}")
        assert tick["status"] != "FAILURE", tick["error"]
        return tick["skipReason"] or ""

    def schedule_says(self):
        """Why the schedule would start no run now, or None if it would."""
        query = """mutation ($it: ScheduleSelector!, $now: Float) {
            scheduleDryRun(selectorData: $it, timestamp: $now) {
                ...on DryRunInstigationTick {evaluationResult {skipReason}}
            }
        }"""
        answer = self.ask(query, it=_SCHEDULE, now=time.time() // 60 * 60)
        return answer["scheduleDryRun"]["evaluationResult"]["skipReason"]

    def switch_schedule(self, *, on):
        start = """mutation ($it: ScheduleSelector!) {
            startSchedule(scheduleSelector: $it) {...on ScheduleStateResult {scheduleState {id}}}
        }"""
        state = self.ask(start, it=_SCHEDULE)["startSchedule"]["scheduleState"]
        if not on:
            self.ask("mutation ($id: String) {stopRunningSchedule(id: $id) {__typename}}", **state)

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

    def statuses(self):
        """Each run's status. Poll this: `runs` makes the server read every event of every run."""
        found = self.ask("{runsOrError {...on Runs {results {id status}}}}")
        return {run["id"]: run["status"] for run in found["runsOrError"]["results"]}

    def is_idle(self):
        return all(status in _ENDED for status in self.statuses().values())


@contextmanager
def serving(*arguments, cwd):
    """Run `python -m ARGUMENTS --port FREE`, and stop it as Ctrl-C would."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [*_UNPRIVILEGED, sys.executable, "-m", *map(str, arguments)]
    process = subprocess.Popen(
        [*command, "--host", "127.0.0.1", "--port", str(port)],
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
