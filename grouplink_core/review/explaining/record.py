"""The explanation of one record."""

from typing import Literal

from grouplink_core.review.facts import (
    Fix,
    Holder,
    Record,
    RecordExplanation,
    RunnerUp,
    Tie,
    Unused,
)
from grouplink_core.review.snapshot import Snapshot


def explain_record(snapshot: Snapshot, record: Record) -> RecordExplanation:
    lead = record.repeats or record.id
    core_size, runner_up = _placement(snapshot, lead)
    ties, ignored = _shared_values(snapshot, lead)
    ignored += _discarded_values(snapshot, record)
    fixes = [fix for fix in snapshot.fixes if record.id in (fix.record_id, fix.other_id)]
    fixes += [fix for fix in snapshot.moves([record.id]) if fix not in fixes]

    is_linked = record.group is not None and record.group.sites > 1
    lacking: Literal["fix", "similarity", "core", "evidence"] | None
    if is_linked:
        lacking = None
    elif any(fix.action in ("alone", "drop", "merge") for fix in fixes) or _had_company(
        snapshot, lead
    ):
        lacking = "fix"
    elif runner_up:
        lacking = "similarity"
    elif any(value.reason == "outside" for value in ignored):
        lacking = "core"
    else:
        lacking = "evidence"
    if not is_linked:
        runner_up = runner_up or _nearest(snapshot, record, ignored)
    thresholds = snapshot.manifest.thresholds
    return RecordExplanation(
        record, core_size, ties, ignored, runner_up, lacking, fixes, thresholds, snapshot.preset
    )


def _nearest(snapshot: Snapshot, record: Record, ignored: list[Unused]) -> RunnerUp | None:
    """The group that holds one of the record's values, or else has most records of its name."""
    for value in ignored:
        if value.group and value.reason != "shared":
            return RunnerUp(value.group, "name" if value.is_name else "value", None)
    own = record.group and record.group.id
    rows = snapshot.ask("explaining/namesakes.sql", name=record.name, own=own)
    groups = snapshot.groups(group_id for (group_id,) in rows)
    return next((RunnerUp(group, "name", None) for group in groups.values()), None)


def _placement(snapshot: Snapshot, record_id: str) -> tuple[int | None, RunnerUp | None]:
    row = snapshot.db.execute(
        "SELECT (SELECT count(*) FROM placements WHERE core = own.core"
        " AND group_id = own.group_id), runner_up, runner_up_similarity"
        " FROM placements own WHERE record_id = $1",
        [record_id],
    ).fetchone()
    core_size, group_id, similarity = row or (0, None, None)
    group = snapshot.groups([group_id])[group_id] if group_id else None
    return core_size or None, RunnerUp(group, "similarity", similarity) if group else None


def _had_company(snapshot: Snapshot, record_id: str) -> bool:
    """If so and it is alone, then fixes have taken it from its partners, or them from it."""
    query = """FROM placements own JOIN placements other USING (cluster)
        WHERE own.record_id = $1 AND other.record_id <> $1"""
    return snapshot.db.execute(query, [record_id]).fetchone() is not None


def _shared_values(snapshot: Snapshot, record_id: str) -> tuple[list[Tie], list[Unused]]:
    rows = snapshot.ask("explaining/record.sql", record_id=record_id)
    groups = snapshot.groups(row[-1] for row in rows)
    weighed = snapshot.weighings(row[2] for row in rows)
    ties, unused = [], []
    for column, kind, value, chance, verdict, holders, members, inside, *elsewhere in rows:
        otherwise, holder, group_id = elsewhere
        weighing = weighed.get((kind, value))
        if verdict in ("owned", "named"):
            if members > 1 or holders == 1:  # only a known brand is kept on one record alone
                ties.append(Tie(column, kind, value, members, inside, chance, weighing))
                continue
            verdict = otherwise
        group, other = groups.get(group_id), holder and Holder(*holder)
        unused.append(
            Unused(column, kind, value, verdict, holders, group, None, other, chance, weighing)
        )
    return ties, unused


def _discarded_values(snapshot: Snapshot, record: Record) -> list[Unused]:
    rows = snapshot.ask("explaining/discarded.sql", record_id=record.id)
    return [
        Unused(
            column,
            kind,
            value,
            reason,
            None,
            None,
            Fix("ignore", None, None, *fix) if reason == "fix" else None,
        )
        for column, kind, value, reason, *fix in rows
    ]
