"""The groups, records and questions that the page's script works on."""

from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass
from difflib import SequenceMatcher
from typing import Any, Self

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
    """How much a page holds. All of a run of up to about 20,000 records fits."""

    records: int = 22_000
    groups: int = 2_000
    questions: int = 300
    """Of each of the three kinds."""

    def halved(self) -> Self:
        return type(self)(*(count // 2 for count in astuple(self)))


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


def select_contents(snapshot: Snapshot, room: Room) -> dict[str, Any]:
    snapshot.ask("report/selection.sql", bridges=BRIDGES_SHOWN, **asdict(room))
    records = snapshot.ask("report/records.sql")
    return {
        "columns": [
            {"name": column.name, "meaning": column.meaning} for column in snapshot.columns
        ],
        "records": [[*row[:4], [_clipped(cell) for cell in row[4]], *row[5:]] for row in records],
        "groups": [group for (group,) in snapshot.ask("report/groups.sql", values=VALUES_SHOWN)],
        "mentioned": [group for (group,) in snapshot.ask("report/mentioned.sql")],
        "queue": _queue(snapshot, {row[0]: row[4] for row in records}),
        "fixes": [
            {"action": fix.action, "record": fix.record_id, "other": fix.other_id}
            for fix in snapshot.fixes
            if fix.action in ("together", "apart", "alone", "drop")
        ],
    }


def without_values(cell: str, values: Sequence[str]) -> str:
    """A cell without the parts that were cleaned into `values`. The others stay as written."""
    parts = [part.strip() for part in cell.split(";") if part.strip()]
    wrong: set[str] = set()
    for value in values:
        overlaps = {part: _overlap(part, value) for part in parts}
        wrong |= {part for part in parts if overlaps[part] == max(overlaps.values())}
    return ";".join(part for part in parts if part not in wrong)


def _overlap(written: str, cleaned: str) -> int:
    one, other = ("".join(filter(str.isalnum, text.casefold())) for text in (written, cleaned))
    return SequenceMatcher(None, one, other, autojunk=False).find_longest_match().size


def _queue(snapshot: Snapshot, cells_of: dict[str, list[str | None]]) -> list[dict[str, Any]]:
    places = {column.name: place for place, column in enumerate(snapshot.columns)}
    replaced = {(f.record_id, f.column): f.value for f in snapshot.fixes if f.action == "set"}
    rows = snapshot.db.execute(
        'SELECT doubt, record_id, group_id, other_group, attribute, "values", similarity, pairs'
        " FROM queue ORDER BY place"
    )
    keys = ("kind", "record", "group", "other", "column", "values", "similarity", "pairs")
    queue = [dict(zip(keys, row, strict=True)) for row in rows.fetchall()]
    for item in queue:
        if item["kind"] == "suspect":
            exported = cells_of[item["record"]][places[item["column"]]]
            cell = replaced.get((item["record"], item["column"]), exported)
            item["mended"] = without_values(cell or "", item["values"])
    return queue


def _clipped(cell: str | None) -> str:
    return cell[:LONGEST_CELL] + "…" if cell and len(cell) > LONGEST_CELL else cell or ""
