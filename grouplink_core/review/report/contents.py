"""The groups, records and questions that the page's script works on."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass
from typing import Any, Self

from grouplink_core.review.queue import Question
from grouplink_core.review.snapshot import Snapshot
from grouplink_core.sql.database import scalar

LIMITS = {
    "values": 8,  # of a group, beside those that a record on the page holds
    "weighed": 2,  # of those, with the reasons for and against
    "bridges": 5,
    "copies": 10,  # the ids of a site's other rows
    "longest": 300,  # characters of a cell
}
SIDE_RECORDS = 12
ON_THE_MAP = ("latitude", "longitude", "point")


@dataclass(frozen=True)
class Room:
    """How much a page holds. All of a run of up to 30,000 sites and 2,000 groups fits."""

    records: int = 30_000
    groups: int = 2_000
    """With a view of their own."""
    listed: int = 10_000
    """In the table of groups."""
    questions: int = 300
    """The first of all, to which come the first sixth as many of each kind."""
    spots: int = 30_000
    """Sites that are only a dot on a map: this many members, and this many others."""

    def shrunk(self, factor: float) -> Self:
        return type(self)(*(int(count * factor) for count in astuple(self)))


def room_for(sites: int) -> Room:
    """A run that is far too large to fit gets less, which spares making its page twice."""
    room = Room()
    return room if sites <= 2 * room.records else room.shrunk(0.5)


@dataclass(frozen=True)
class Contents:
    json: str
    counts: dict[str, int]
    """The length of each list in `json`."""
    group_ids: set[str]
    """The groups that have a view of their own."""


def select_contents(snapshot: Snapshot, queue: Sequence[Question], room: Room) -> Contents:
    asked = _first(queue, room.questions)
    sides = [side for question in asked for side in question.sides]
    grouped = scalar(snapshot.db, "SELECT coalesce(sum(sites), 0) FROM all_groups")
    unshown = [n for n, column in enumerate(snapshot.columns) if column.meaning in ON_THE_MAP]
    values = {**LIMITS, **asdict(room), "unshown": unshown}
    snapshot.ask(
        "report/selection.sql",
        alone=max(0, room.records - grouped),
        asked_groups=json.dumps([side.group for side in sides]),
        asked_records=json.dumps([r for side in sides for r in side.records[:SIDE_RECORDS]]),
        **values,
    )
    # DuckDB writes the long lists as JSON itself, several times faster than Python would.
    lists = {
        name: [item for (item,) in snapshot.ask(f"report/{name}.sql", **values)]
        for name in ("records", "table", "groups", "backdrop", "weighings")
    }
    lists["queue"] = [_compact(_question(question)) for question in asked]
    facets = {place: facet for facet, place in snapshot.facets.items()}
    lists["columns"] = [
        _compact({"name": column.name, "meaning": column.meaning, "facet": facets.get(place)})
        for place, column in enumerate(snapshot.columns)
    ]
    fixes = snapshot.db.execute(
        "SELECT json_object('action', action, 'record', record_id, 'other', other_id,"
        " 'group', group_id) FROM (FROM link_fixes UNION ALL BY NAME FROM value_fixes)"
        " LEFT JOIN (SELECT record_id, group_id FROM groups) USING (record_id)"
        " WHERE action NOT IN ('set', 'ignore', 'confirm') ORDER BY fix, action"
    )
    lists["fixes"] = [fix for (fix,) in fixes.fetchall()]
    chosen = snapshot.db.execute("SELECT group_id FROM chosen").fetchall()
    return Contents(
        "{" + ",".join(f'"{name}":[{",".join(items)}]' for name, items in lists.items()) + "}",
        {name: len(items) for name, items in lists.items()},
        {group_id for (group_id,) in chosen},
    )


def _first(queue: Sequence[Question], most: int) -> list[Question]:
    kept, of_kind = [], Counter[str]()
    for place, question in enumerate(queue):
        of_kind[question.kind] += 1
        if place < most or of_kind[question.kind] <= most // 6:
            kept.append(question)
    return kept


def _question(question: Question) -> dict[str, Any]:
    return {
        "kind": question.kind,
        "chance": round(question.chance, 2),
        "moves": question.moves,
        "reasons": question.reasons,
        "value": question.value,
        "sides": [vars(side) | {"records": side.records[:SIDE_RECORDS]} for side in question.sides],
        "answers": [
            {
                "key": answer.key,
                "label": answer.label,
                "fixes": [
                    (fix.action, fix.record_id, fix.other_id, fix.column, fix.value)
                    for fix in answer.fixes
                ],
            }
            for answer in question.answers
        ],
    }


def _compact(item: object) -> str:
    return json.dumps(item, separators=(",", ":"), ensure_ascii=False)
