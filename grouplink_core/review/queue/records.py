"""Questions about single records: members that may not belong, and values that may be wrong."""

from collections.abc import Iterator

from grouplink_core.review.queue.mending import without_values
from grouplink_core.review.queue.profiles import whole_groups
from grouplink_core.review.queue.questions import Question, Side, may_be_wrong, may_not_belong
from grouplink_core.review.snapshot import Snapshot

MOST = 500
PER_GROUP = 3
LEAST_DOUBT = 0.1
SATELLITE_DOUBT = 1.0
"""Times its lack of similarity, for a satellite of a run that recorded no confidence."""
SUSPECT_BELONGS = 0.1
"""The least chance that a record does belong with the owner of its suspect value."""


def find_doubtful_members(snapshot: Snapshot) -> Iterator[Question]:
    rows = snapshot.ask(
        "queue/members.sql",
        least=LEAST_DOUBT, per_group=PER_GROUP, satellite_doubt=SATELLITE_DOUBT, most=MOST,
    )  # fmt: skip
    groups = whole_groups(snapshot, [group_id for row in rows for group_id in row[2:4]])
    for record_id, name, group_id, runner_up, doubt, confidence in rows:
        reasons = [
            "Only its likeness to the group holds it there."
            if confidence is None
            else "The run is less sure of it than of the other members."
        ]
        if rival := groups.get(runner_up):
            reasons.append(f"It also resembles {rival.title}.")
        member = Side(name or record_id, 1, (record_id,), group_id)
        yield may_not_belong(groups[group_id], member, rival, doubt, reasons)


def find_suspect_values(snapshot: Snapshot) -> Iterator[Question]:
    rows = snapshot.ask("queue/values.sql", most=MOST)
    groups = whole_groups(snapshot, [group_id for row in rows for group_id in row[2:4]])
    places = {column.name: place for place, column in enumerate(snapshot.columns)}
    replaced = {(f.record_id, f.column): f.value for f in snapshot.fixes if f.action == "set"}
    for record_id, name, group_id, owner_group, owner_id, owner_name, *held in rows:
        column, value, chance, cells = held
        owner = groups.get(owner_group)
        if owner is None and owner_id is not None:
            owner = Side(owner_name or owner_id, 1, (owner_id,))
        cell = replaced.get((record_id, column), cells[places[column]])
        mended = without_values(cell or "", snapshot.columns[places[column]].meaning, [value])
        holder = Side(name or record_id, 1, (record_id,), group_id)
        chance = min(max(chance or 0, SUSPECT_BELONGS), 0.5)
        yield may_be_wrong(owner, holder, groups.get(group_id), (column, value), mended, chance)
