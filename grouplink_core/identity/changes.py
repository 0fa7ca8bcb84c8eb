"""How one published result differs from the previous snapshot's."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import literal_path, run_script
from grouplink_core.stage import Figures

CHANGES = ("new", "gone", "merged", "split", "renamed")
SHARP_FACTOR = 2
"""A count that is halved or doubled from one export to the next is more often a fault than news."""

_MEMBERS = "SELECT record_id, group_id, group_name FROM read_parquet($1) WHERE group_id NOT NULL"
_COUNTS = """
    SELECT coalesce(sum(size), 0), coalesce(sum(size) FILTER (group_id NOT NULL), 0),
        count(group_id), coalesce(max(size) FILTER (group_id NOT NULL), 0)
    FROM (SELECT group_id, count(*) AS size FROM read_parquet($1) GROUP BY group_id)
"""
_COUNTED = (
    "number of records",
    "number of records in groups",
    "number of groups",
    "size of the largest group",
)


def write_changes(
    db: DuckDBPyConnection, groups: Path, previous: Path | None, out: Path
) -> Figures:
    """Write `group_changes` for two `groups.parquet` files. With no previous one, all is new."""
    for table, path in (("members_now", groups), ("members_before", previous)):
        rows = _MEMBERS if path else f"{_MEMBERS} LIMIT 0"
        db.execute(
            f"CREATE OR REPLACE TEMP TABLE {table} AS {rows}", [literal_path(path or groups)]
        )
    counts = dict(run_script(db, __package__, "changes.sql", out=str(out)).fetchall())
    db.execute("DROP TABLE members_now; DROP TABLE members_before; DROP TABLE temp.changes")
    return {f"{change} groups": counts.get(change, 0) for change in CHANGES}


def sharp_changes(db: DuckDBPyConnection, groups: Path, previous: Path | None) -> list[str]:
    """A sentence for each count that has halved or doubled since the previous snapshot."""
    if previous is None:
        return []
    [before], [now] = (
        db.execute(_COUNTS, [literal_path(p)]).fetchall() for p in (previous, groups)
    )
    return [
        f"The {what} {'rose' if new > old else 'fell'} from {old:,} to {new:,}."
        for what, old, new in zip(_COUNTED, before, now, strict=True)
        if old != new and max(old, new) >= SHARP_FACTOR * min(old, new)
    ]
