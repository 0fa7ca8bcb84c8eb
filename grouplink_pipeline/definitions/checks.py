"""The checks, each with one result for each snapshot.

Those of `groups` run inside its step, so that they can stop it from publishing. Dagster's own
staleness leaves partitioned assets out of the graph, so every asset has the check `up_to_date`.
"""

from typing import NamedTuple

import dagster as dg

from grouplink_core.identity import CHECKS
from grouplink_pipeline.definitions.internals import previews
from grouplink_pipeline.definitions.pipeline import Pipeline
from grouplink_pipeline.project import latest, publishing
from grouplink_pipeline.project.graph import ASSETS
from grouplink_pipeline.project.snapshot import Snapshot
from grouplink_pipeline.project.status import Status
from grouplink_pipeline.project.steps.step import Step

UP_TO_DATE, STEADY, ACCEPTED = "up_to_date", "no_sharp_change", "accepted"
_ON_THE_RESULT = {
    STEADY: "No count has halved or doubled since the previous snapshot. Only warns.",
    ACCEPTED: "Fails while the result is held for a sharp change.",
}


class Verdict(NamedTuple):
    """The result of a check that only warns. It can change without a run."""

    asset: str
    check: str
    complaint: str = ""

    def metadata(self) -> dict[str, str]:
        # Not its description, which the UI reads as Markdown.
        return {"detail": self.complaint} if self.complaint else {}


def check_specs(pipeline: Pipeline, asset: str) -> list[dg.AssetCheckSpec]:
    job = pipeline.name("update_snapshot")
    descriptions = {UP_TO_DATE: f"Fails once anything that it is made from changes. Run `{job}`."}
    if asset == "groups":
        descriptions |= CHECKS | _ON_THE_RESULT
    with previews():
        return [
            dg.AssetCheckSpec(
                name,
                asset=pipeline.key(asset),
                description=description,
                blocking=name in CHECKS,
                partitions_def=pipeline.partitions,
            )
            for name, description in descriptions.items()
        ]


def check_keys(pipeline: Pipeline) -> list[dg.AssetCheckKey]:
    return [spec.key for asset in ASSETS for spec in check_specs(pipeline, asset)]


def blocking_results(step: Step) -> list[dg.AssetCheckResult]:
    return [
        dg.AssetCheckResult(check_name=c.name, passed=c.passed, metadata={"detail": c.detail})
        for c in step.checks
    ]


def warning_results(asset: str, snapshot: Snapshot) -> list[dg.AssetCheckResult]:
    """Those of an asset that has just been made."""
    verdicts = [Verdict(asset, UP_TO_DATE)]
    if asset == "groups":
        verdicts += _on_the_result(snapshot)
    return [
        dg.AssetCheckResult(
            check_name=verdict.check,
            passed=not verdict.complaint,
            severity=dg.AssetCheckSeverity.WARN,
            metadata=verdict.metadata(),
        )
        for verdict in verdicts
    ]


def verdicts(status: Status, snapshot: Snapshot, left_out: str) -> list[Verdict]:
    """Those of a snapshot as it is now. `left_out` tells of exports that have become none."""
    complaints = dict.fromkeys(status.warned, f"{status.snapshot}: {status.reason}")
    if left_out:
        complaints["records"] = f"{complaints.get('records', '')} {left_out}".strip()
    found = [Verdict(name, UP_TO_DATE, complaints.get(name, "")) for name in ASSETS]
    if "groups" not in status.outdated:  # it passed them, whatever run has failed since
        found += [Verdict("groups", check) for check in CHECKS]
    return found + _on_the_result(snapshot)


def _on_the_result(snapshot: Snapshot) -> list[Verdict]:
    notes = publishing.manifest(publishing.current(snapshot))
    if not notes:
        return []
    sharp, held = " ".join(notes["sharp_changes"]), " ".join(latest.warning(snapshot))
    return [
        Verdict("groups", STEADY, sharp and f"{snapshot.name}: {sharp}"),
        Verdict("groups", ACCEPTED, held and f"{snapshot.name}: {held}"),
    ]
