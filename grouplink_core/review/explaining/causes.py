"""What stands behind a decision: how a value was weighed, and the fixes that describe records."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence

from grouplink_core.review.facts import Fix, Record, Weighing
from grouplink_core.review.snapshot import Snapshot


def weighings(snapshot: Snapshot, values: Iterable[str]) -> dict[tuple[str, str], Weighing]:
    """The run's reasons for and against these values, by kind and value."""
    rows = snapshot.ask("explaining/weighings.sql", values=json.dumps(list(values)))
    return {(row[0], row[1]): Weighing(*row) for row in rows}


def fitting(snapshot: Snapshot, fixes: Sequence[Fix], ids: Sequence[str]) -> dict[Fix, list[str]]:
    """Which of these records fit the pattern of each fix that has one."""
    places = {column.name: place for place, column in enumerate(snapshot.columns, 1)}
    patterns = [(n, places[f.column], f.value) for n, f in enumerate(fixes) if f.column in places]
    found = defaultdict(list)
    if patterns:
        given = {"patterns": json.dumps(patterns), "ids": json.dumps(ids)}
        for record_id, number in snapshot.ask("explaining/fitting.sql", **given):
            found[fixes[number]].append(record_id)
    return found


def fixes_that_reach(snapshot: Snapshot, record: Record) -> list[Fix]:
    """The fixes that gathered a record, split it off or dissolved its group."""
    fixes = [fix for fix in snapshot.fixes if fix.action in ("gather", "split", "dissolve")]
    if not fixes:
        return []
    lead = record.repeats or record.id
    rows = snapshot.db.execute(
        "SELECT record_id FROM placements WHERE cluster = "
        "(SELECT cluster FROM placements WHERE record_id = $1)",
        [lead],
    )
    mates = {mate for (mate,) in rows.fetchall()}
    fits = fitting(snapshot, fixes, [record.id])

    def reaches(fix: Fix) -> bool:
        if fix.action == "gather":
            return fix in fits and bool(record.group) and not mates
        is_near = bool({fix.record_id, fix.other_id} & mates)
        return is_near and (fix in fits if fix.action == "split" else not record.group)

    return list(filter(reaches, fixes))
