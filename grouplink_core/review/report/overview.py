"""The figures on the report's first page, counted over the whole snapshot."""

import json
from typing import Any

from grouplink_core.review.snapshot import Snapshot

CHANGES_SHOWN = 8


def overview(snapshot: Snapshot) -> dict[str, Any]:
    [(records, copies, groups, grouped)] = snapshot.db.execute(
        "SELECT (SELECT count(*) FROM output), (SELECT count(*) FROM copies), count(*),"
        " coalesce(sum(weight), 0) FROM all_groups"
    ).fetchall()
    sizes = snapshot.db.execute("SELECT weight, count(*) FROM all_groups GROUP BY 1 ORDER BY 1")
    totals = {"records": records, "sites": records - copies, "groups": groups, "grouped": grouped}
    totals |= {"sizes": sizes.fetchall(), "preset": snapshot.preset}
    totals["nouns"] = vars(snapshot.nouns)
    return {
        "totals": totals,
        "nouns": snapshot.nouns,
        "fixes": len(snapshot.fixes),
        "changes": _changes(snapshot, "group_changes"),
        "rerun": _changes(snapshot, "rerun_changes"),
        "accuracy": _accuracy(snapshot),
    }


def _changes(snapshot: Snapshot, table: str) -> dict[str, Any] | None:
    """How many groups changed in each way, and the largest of each way."""
    path = snapshot.folder / f"{table}.parquet"
    if not path.exists():
        return None
    snapshot.attach(table, path)
    counts = snapshot.db.execute(f"SELECT change, count(*) FROM {table} GROUP BY change").fetchall()
    largest = snapshot.db.execute(
        f"""SELECT change, group_id, group_name, old_size, group_size FROM {table}
        ORDER BY row_number() OVER (
            PARTITION BY change ORDER BY greatest(old_size, group_size) DESC, group_id, old_group_id
        ), change LIMIT $1""",
        [CHANGES_SHOWN],
    )
    return {"counts": dict(counts), "largest": largest.fetchall()}


def _accuracy(snapshot: Snapshot) -> Any:
    path = snapshot.folder / "evaluation.json"
    return json.loads(path.read_bytes()).get("accuracy") if path.exists() else None
