"""The groups, records and questions that the page's script works on."""

import json
from collections.abc import Iterator
from dataclasses import asdict, astuple, dataclass
from typing import Any, Self

from grouplink_core.database import scalar
from grouplink_core.review.report.mending import without_values
from grouplink_core.review.snapshot import Snapshot

WEAK_MARGIN = 0.1
"""A satellite is weak if it leads its runner-up, or the threshold to join, by less than this."""
NEAR_SHARE = 0.5
"""Two groups nearly merged if a core of one reached this share of the threshold to merge."""
VALUES_SHOWN = 8
BRIDGES_SHOWN = 5
LONGEST_CELL = 300


@dataclass(frozen=True)
class Room:
    """How much a page holds. All of a run of up to 20,000 records and 2,000 groups fits."""

    records: int = 20_000
    groups: int = 2_000
    questions: int = 300
    """Of each of the three kinds."""

    def halved(self) -> Self:
        return type(self)(*(count // 2 for count in astuple(self)))


@dataclass(frozen=True)
class Contents:
    json: str
    counts: dict[str, int]
    """The length of each list in `json`."""
    group_ids: set[str]
    """The groups that have a view of their own."""


def find_doubts(snapshot: Snapshot) -> dict[str, int]:
    """Count the questions of each kind. Call this first: it makes tables that the rest reads."""
    thresholds = snapshot.manifest.thresholds
    counts = snapshot.ask(
        "report/doubts.sql",
        weak_margin=WEAK_MARGIN,
        join_threshold=thresholds.join,
        near_similarity=NEAR_SHARE * thresholds.merge,
    )
    return {"suspect": 0, "weak": 0, "near": 0, **dict(counts)}


def select_contents(snapshot: Snapshot, room: Room) -> Contents:
    grouped = scalar(snapshot.db, "SELECT coalesce(sum(size), 0) FROM all_groups")
    snapshot.ask(
        "report/selection.sql",
        bridges=BRIDGES_SHOWN,
        values=VALUES_SHOWN,
        alone=max(0, room.records - grouped),
        **asdict(room),
    )
    # DuckDB writes the long lists as JSON itself, several times faster than Python would.
    lists = {
        name: [item for (item,) in snapshot.ask(f"report/{name}.sql", longest=LONGEST_CELL)]
        for name in ("records", "groups", "mentioned")
    }
    lists["queue"] = [json.dumps(item) for item in _queue(snapshot)]
    lists["columns"] = [c.model_dump_json(include={"name", "meaning"}) for c in snapshot.columns]
    lists["fixes"] = [
        json.dumps({"action": fix.action, "record": fix.record_id, "other": fix.other_id})
        for fix in snapshot.fixes
        if fix.action in ("together", "apart", "alone", "drop")
    ]
    chosen = snapshot.db.execute("SELECT group_id FROM chosen").fetchall()
    return Contents(
        "{" + ",".join(f'"{name}":[{",".join(items)}]' for name, items in lists.items()) + "}",
        {name: len(items) for name, items in lists.items()},
        {group_id for (group_id,) in chosen},
    )


def _queue(snapshot: Snapshot) -> Iterator[dict[str, Any]]:
    places = {column.name: place for place, column in enumerate(snapshot.columns)}
    meanings = {column.name: column.meaning for column in snapshot.columns}
    replaced = {(f.record_id, f.column): f.value for f in snapshot.fixes if f.action == "set"}
    rows = snapshot.db.execute(
        'SELECT doubt, record_id, queue.group_id, other_group, attribute, "values",'
        " queue.similarity, pairs, cells FROM queue LEFT JOIN picked USING (record_id)"
        " ORDER BY place"
    )
    keys = ("kind", "record", "group", "other", "column", "values", "similarity", "pairs")
    for *row, cells in rows.fetchall():
        item = dict(zip(keys, row, strict=True))
        if column := item["column"]:
            cell = replaced.get((item["record"], column), cells[places[column]])
            item["mended"] = without_values(cell or "", meanings[column], item["values"])
        yield item
