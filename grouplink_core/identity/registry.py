"""Where a project's group ids are kept, and how a run takes its ids from there.

The registry has no store of its own. Each published snapshot holds one file with its groups and
the former groups that it remembers, and that file is published with the rest. So a run that dies
at any point has either changed both the result and the ids, or neither.
"""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.identity import stored
from grouplink_core.identity.following import store_sightings
from grouplink_core.identity.inheritance import Overlap, inherit
from grouplink_core.identity.marks import MARKS_FILE, take_marks
from grouplink_core.identity.site_ids import inherit_site_ids
from grouplink_core.sql.database import drop_temporary, run_script
from grouplink_core.stage import Figures

IDS_FILE = "ids.parquet"
NEIGHBOURS = 3
"""Snapshots consulted on each side, so that a run costs no more in a project's tenth year."""
REMEMBERED = 4
"""Former memberships kept for each id: enough to undo several fixes made one after another."""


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
        sources = nearest_results(snapshot, history)
        take_marks(db)
        db.execute(
            """CREATE OR REPLACE TEMP TABLE known (source INTEGER, group_id VARCHAR, age INTEGER,
                size BIGINT, record_id VARCHAR, name VARCHAR, place UBIGINT, labels VARCHAR[])"""
        )
        for rank, source in enumerate(sources):
            stored.load(db, "known", source / IDS_FILE, rank)
        rows = run_script(db, __package__, "overlaps.sql").fetchall()
        taken = db.execute("SELECT group_id FROM settled SEMI JOIN contested USING (group_id)")
        inherited = inherit([Overlap(*row) for row in rows], {name for (name,) in taken.fetchall()})
        [(kept, issued)] = run_script(
            db, __package__, "assign.sql", inherited=json.dumps(list(inherited.items())),
            has_history=bool(sources), snapshot=snapshot, remembered=REMEMBERED,
        ).fetchall()  # fmt: skip
        stored.store(db, "FROM remembered", folder / IDS_FILE)
        stored.store(db, "SELECT * EXCLUDE (rec) FROM marks", folder / MARKS_FILE)
        store_sightings(db, folder)
        inherit_site_ids(db, sources, snapshot, folder)
        drop_temporary(db)
        return {"ids kept": kept, "ids issued": issued}


def nearest_results(snapshot: str, history: Mapping[str, Path | None]) -> list[Path]:
    """The results to inherit from: the snapshot's own, then by turns earlier and later ones."""
    folders, place = list(history.values()), list(history).index(snapshot)
    order, earlier, later = (
        [folder for folder in part if folder and (folder / IDS_FILE).is_file()]
        for part in ([folders[place]], folders[:place][::-1], folders[place + 1 :])
    )
    for step in range(NEIGHBOURS):
        order += earlier[step : step + 1] + later[step : step + 1]
    return order
