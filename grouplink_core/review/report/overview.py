"""The figures on the report's first page, counted over the whole snapshot."""

import json
from itertools import pairwise
from typing import Any

from grouplink_core.review.snapshot import Snapshot

SIZE_FLOORS = (2, 3, 5, 10, 20, 50, 100, 200, 500, 1_000, 10_000)
LARGEST_SHOWN = 10
CHANGES_SHOWN = 8


def overview(snapshot: Snapshot) -> dict[str, Any]:
    [(records, copies, groups, grouped, branded)] = snapshot.db.execute(
        "SELECT (SELECT count(*) FROM output), (SELECT count(*) FROM copies), count(*),"
        " coalesce(sum(sites), 0), count(brand_id) FROM all_groups"
    ).fetchall()
    largest = snapshot.db.execute(
        "SELECT group_id, name, sites FROM all_groups WHERE place <= $1 ORDER BY place",
        [LARGEST_SHOWN],
    ).fetchall()
    is_listings = snapshot.manifest.layout.preset == "chains"
    return {
        "noun": "site" if is_listings else "record",
        "records": records,
        "sites": records - copies,
        "groups": groups,
        "grouped": grouped,
        "branded": branded,
        "largest": largest,
        "sizes": _sizes(snapshot),
        "fixes": len(snapshot.fixes),
        "changes": _changes(snapshot),
        "accuracy": _accuracy(snapshot),
    }


def _sizes(snapshot: Snapshot) -> list[tuple[str, int, int]]:
    """The groups and their sites in each range of sizes, up to the last range that has any."""
    rows = snapshot.ask("report/overview.sql", floors=list(SIZE_FLOORS))
    found = {floor: (groups, records) for floor, groups, records in rows}
    labels = [
        f"{low}" if high == low + 1 else f"{low:,}–{high - 1:,}"
        for low, high in pairwise(SIZE_FLOORS)
    ]
    labels.append(f"{SIZE_FLOORS[-1]:,}+")
    return [
        (label, *found.get(floor, (0, 0)))
        for label, floor in zip(labels, SIZE_FLOORS, strict=True)
        if floor <= max(found, default=0)
    ]


def _changes(snapshot: Snapshot) -> dict[str, Any] | None:
    path = snapshot.folder / "group_changes.parquet"
    if not path.exists():
        return None
    snapshot.attach("group_changes", path)
    counts = snapshot.db.execute("SELECT change, count(*) FROM group_changes GROUP BY change")
    return {
        "counts": dict(counts.fetchall()),
        "largest": snapshot.db.execute(
            "SELECT change, group_id, group_name, old_size, group_size FROM group_changes"
            " ORDER BY greatest(old_size, group_size) DESC, group_id, old_group_id LIMIT $1",
            [CHANGES_SHOWN],
        ).fetchall(),
    }


def _accuracy(snapshot: Snapshot) -> Any:
    path = snapshot.folder / "evaluation.json"
    return json.loads(path.read_bytes()).get("accuracy") if path.exists() else None
