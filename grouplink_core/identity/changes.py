"""How one published result differs from the previous snapshot's."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity import stored
from grouplink_core.identity.marks import MARKS_FILE
from grouplink_core.sql.database import drop_temporary, literal_path, run_script
from grouplink_core.stage import Figures

CHANGES = ("new", "gone", "merged", "split", "renamed")
SHARP_FACTOR = 2
"""A count that is halved or doubled from one export to the next is more often a fault than news."""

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
    run_script(db, __package__, "marks.sql")
    for source, (table, path) in enumerate([("members_now", groups), ("members_before", previous)]):
        if path:
            stored.load(db, "earlier_marks", path.with_name(MARKS_FILE), source)
        db.execute(
            f"""CREATE OR REPLACE TEMP TABLE {table} AS
            SELECT record_id, group_id, group_name, name, place, 0 AS source, 0 AS age, 0 AS size
            FROM (SELECT record_id, group_id, group_name FROM read_parquet($1))
            LEFT JOIN (FROM earlier_marks WHERE source = $2) USING (record_id)
            WHERE group_id NOT NULL AND $3""",
            [literal_path(path or groups), source, path is not None],
        )
    counts = dict(run_script(db, __package__, "changes.sql", out=str(out)).fetchall())
    drop_temporary(db)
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
