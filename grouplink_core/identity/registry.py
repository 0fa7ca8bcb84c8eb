"""Where a project's group ids are kept, and how a run takes its ids from there.

The registry has no store of its own. Each published snapshot holds one file with its groups and
the former groups that it remembers, and that file is published with the rest. So a run that dies
at any point has either changed both the result and the ids, or neither.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity.inheritance import Overlap, inherit
from grouplink_core.identity.site_ids import inherit_site_ids
from grouplink_core.identity.stored import reading_ids
from grouplink_core.sql.database import literal_path, run_script
from grouplink_core.stage import Figures

IDS_FILE = "ids.parquet"
FORMAT = 1
NEIGHBOURS = 3
"""Snapshots consulted on each side, so that a run costs no more in a project's tenth year."""
REMEMBERED = 4
"""Former memberships kept for each id: enough to undo several fixes made one after another."""

_SCRATCH = ("grouped", "known", "overlaps", "reshaped", "settled", "assigned")


class Registry:
    """The ids of one project."""

    def __init__(self, lock: Path) -> None:
        from filelock import FileLock

        self._lock = FileLock(lock)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Shut out other runs. Hold this from `assign` until its folder is published."""
        with self._lock:
            yield

    def assign(
        self,
        db: DuckDBPyConnection,
        snapshot: str,
        folder: Path,
        history: Mapping[str, Path | None],
    ) -> Figures:
        """Give groups and sites their stable ids, and write them into `folder`.

        `history` has every snapshot, this one too, oldest first, with the result that may give ids.
        """
        assert self._lock.is_locked, "ids are assigned and published under one lock"
        sources = _sources(snapshot, history)
        db.execute(
            """CREATE OR REPLACE TEMP TABLE known (
                source INTEGER, group_id VARCHAR, age INTEGER, size BIGINT, record_id VARCHAR)"""
        )
        for rank, path in enumerate(sources):
            _load(db, rank, path)
        rows = run_script(db, __package__, "overlaps.sql").fetchall()
        taken = db.execute("SELECT group_id FROM settled SEMI JOIN contested USING (group_id)")
        inherited = inherit([Overlap(*row) for row in rows], {name for (name,) in taken.fetchall()})
        [(kept, issued)] = run_script(
            db, __package__, "assign.sql",
            keys=list(inherited), ids=list(inherited.values()), has_history=bool(sources),
            snapshot=snapshot, remembered=REMEMBERED, format=FORMAT, out=str(folder / IDS_FILE),
        ).fetchall()  # fmt: skip
        db.execute("; ".join(f'DROP TABLE temp."{name}"' for name in (*_SCRATCH, "contested")))
        inherit_site_ids(db, [path.parent for path in sources], snapshot, folder)
        return {"ids kept": kept, "ids issued": issued}


def _sources(snapshot: str, history: Mapping[str, Path | None]) -> list[Path]:
    """The files to inherit from: the snapshot's own, then by turns earlier and later ones."""
    files = [folder and folder / IDS_FILE for folder in history.values()]
    place = list(history).index(snapshot)
    order, earlier, later = (
        [file for file in part if file and file.is_file()]
        for part in ([files[place]], files[:place][::-1], files[place + 1 :])
    )
    for step in range(NEIGHBOURS):
        order += earlier[step : step + 1] + later[step : step + 1]
    return order


def _load(db: DuckDBPyConnection, rank: int, path: Path) -> None:
    with reading_ids(db, path, FORMAT, "group"):
        db.execute(
            "INSERT INTO known SELECT $2, group_id, age, size, record_id FROM read_parquet($1)",
            [literal_path(path), rank],
        )
