"""A published folder, opened for questions."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from grouplink_core.config import Meaning, Preset
from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Column
from grouplink_core.review.facts import Fix, Group, Record, Weighing
from grouplink_core.review.nouns import NOUNS, Nouns
from grouplink_core.review.publishing import FORMAT, MANIFEST, SUBFOLDER, TABLES, Manifest
from grouplink_core.schemas import OUR_COLUMNS
from grouplink_core.sql.database import connect, literal_path, quote, run_script, scalar
from grouplink_core.sql.interrupts import interruptible
from grouplink_core.text.patterns import create_pattern_macros

FACETS: dict[str, tuple[Meaning, ...]] = {
    "category": ("category",),
    "region": ("region", "location", "city"),
    "country": ("country",),
}
"""What describes a site, each taken from the first such column whose cells differ."""

_FIRST_IN_FORMAT = {"details": 2, "copies": 2, "tie_reasons": 2, "fix_effects": 3}
_WIDENED = ("evidence", "value_fixes", "link_fixes", "fix_effects")
_FIX = "action, record_id, other_id, column_name, value, place, group_name"


@dataclass(frozen=True)
class Snapshot:
    """Has a view for each review table, and `groups` and `suspect_values`."""

    folder: Path
    manifest: Manifest
    db: DuckDBPyConnection

    @property
    def preset(self) -> Preset:
        return self.manifest.layout.preset

    @property
    def nouns(self) -> Nouns:
        return NOUNS[self.preset]

    @cached_property
    def columns(self) -> list[Column]:
        """The columns in use, the name first. `groups` has them in this order as `cell0`, ..."""
        used = [column for column in self.manifest.layout.columns if column.role != "none"]
        return sorted(used, key=lambda column: column.meaning != "name")

    @cached_property
    def facets(self) -> dict[str, int]:
        """The place among `columns` of each facet that the input has."""
        found: dict[str, int] = {}
        if self.preset == "companies":  # the payments to one name share nothing but that
            return found
        for facet, meanings in FACETS.items():
            ranked = (column for m in meanings for column in self.manifest.layout.ranked(m))
            for place in map(self.columns.index, ranked):
                filled = f"(SELECT cell{place} AS cell FROM groups WHERE cell <> '')"
                if scalar(self.db, f"SELECT min(cell) < max(cell) FROM {filled}"):
                    found[facet] = place
                    break
        return found

    def create_sites(self) -> None:
        """Make the tables of `sites.sql`."""
        cells = {facet: f"nullif(trim(cell{place}), '')" for facet, place in self.facets.items()}
        added = ", ".join(f"{cells.get(facet, 'NULL::VARCHAR')} AS {facet}" for facet in FACETS)
        self.db.execute(f"CREATE VIEW faceted AS SELECT *, {added} FROM groups")
        self.db.execute("SET VARIABLE by_rows = $1", [self.preset == "companies"])
        self.ask("sites.sql")

    @cached_property
    def fixes(self) -> list[Fix]:
        query = f"SELECT {_FIX} FROM (FROM value_fixes UNION ALL BY NAME FROM link_fixes)"
        return [Fix(*row) for row in self.db.execute(f"{query} ORDER BY fix, action").fetchall()]

    def moves(self, record_ids: Iterable[str]) -> dict[Fix, list[str]]:
        """The fixes that moved any of these records, each with those that it moved."""
        rows = self.db.execute(
            f"""SELECT moved, {_FIX} FROM link_fixes JOIN (
                SELECT fix, list(DISTINCT record_id ORDER BY record_id) AS moved FROM fix_effects
                WHERE record_id IN (SELECT unnest($1::JSON::VARCHAR[])) GROUP BY fix
            ) USING (fix) ORDER BY fix""",
            [json.dumps(list(record_ids))],
        )
        return {Fix(*fix): moved for moved, *fix in rows.fetchall()}

    def ask(self, script: str, /, **values: object) -> list[Any]:
        """The rows of the last statement of one of this package's SQL files."""
        return run_script(self.db, __package__, script, **values).fetchall()

    def records(self, record_ids: Iterable[str]) -> dict[str, Record]:
        rows = self.db.execute(
            "SELECT record_id, group_id, role, similarity, round(confidence::DOUBLE, 3), brand_id,"
            " lead_id, list_value(*COLUMNS('^cell'))"
            " FROM (FROM groups WHERE record_id IN (SELECT unnest($1::JSON::VARCHAR[])))"
            " LEFT JOIN details USING (record_id) LEFT JOIN copies USING (record_id)",
            [json.dumps(list(record_ids))],
        ).fetchall()
        groups = self.groups(row[1] for row in rows)
        found = {}
        for record_id, group_id, role, similarity, confidence, brand_id, lead_id, cells in rows:
            filled = {c.name: cell for c, cell in zip(self.columns, cells, strict=True) if cell}
            found[record_id] = Record(
                record_id, cells[0], groups.get(group_id), role, similarity, filled, confidence,
                brand_id, lead_id,
            )  # fmt: skip
        return found

    def groups(self, group_ids: Iterable[str | None]) -> dict[str | None, Group]:
        wanted = json.dumps(list(group_ids))
        rows = self.db.execute(
            "SELECT group_id, group_name, group_size, count(*) FILTER (lead_id IS NULL)"
            " FROM (FROM groups WHERE group_id IN (SELECT unnest($1::JSON::VARCHAR[])))"
            " LEFT JOIN copies USING (record_id) GROUP BY ALL",
            [wanted],
        )
        return {row[0]: Group(*row) for row in rows.fetchall()}

    def weighings(self, values: Iterable[str]) -> dict[tuple[str, str], Weighing]:
        """The run's reasons for and against these values, by kind and value."""
        rows = self.ask("explaining/weighings.sql", values=json.dumps(list(values)))
        return {(row[0], row[1]): Weighing(*row) for row in rows}

    def attach(self, view: str, path: Path) -> None:
        """Make a Parquet file a view."""
        self.db.read_parquet(literal_path(path), hive_partitioning=False).create_view(view)


@contextmanager
def open_snapshot(folder: Path) -> Iterator[Snapshot]:
    """Open a published folder. No run holds it, so this never waits for one."""
    manifest = _read_manifest(folder)
    with connect() as db, interruptible(db):
        snapshot = Snapshot(folder, manifest, db)
        try:
            _attach_review_tables(snapshot)
            snapshot.attach("suspect_values", folder / "suspect_values.parquet")
            snapshot.attach("output", folder / "groups.parquet")
            _create_groups_view(snapshot)
            create_pattern_macros(db)
            db.execute("CREATE MACRO is_name(kind) AS kind LIKE '%brand%' OR kind = 'spelling'")
            yield snapshot
        except (duckdb.IOException, duckdb.InvalidInputException) as error:
            raise _unreadable(folder, str(error).splitlines()[0]) from error


def _attach_review_tables(snapshot: Snapshot) -> None:
    for table in TABLES:
        if snapshot.manifest.format >= _FIRST_IN_FORMAT.get(table, 1):
            view = f"stored_{table}" if table in _WIDENED else table
            snapshot.attach(view, snapshot.folder / SUBFOLDER / f"{table}.parquet")
    snapshot.ask("earlier_formats.sql")


def _create_groups_view(snapshot: Snapshot) -> None:
    # By position, since the output renames a column whose header is one of ours.
    own = [column.stored for column in snapshot.manifest.layout.columns if not column.derived]
    source = f"output AS named({', '.join(map(quote, [*OUR_COLUMNS, *own]))})"
    if any(column.derived for column in snapshot.columns):
        source += " JOIN derived USING (record_id)"
    cells = [f"{quote(c.stored)}::VARCHAR AS cell{n}" for n, c in enumerate(snapshot.columns)]
    cells[0] = f"{snapshot.manifest.layout.name_sql} AS cell0"
    snapshot.db.execute(
        f"CREATE VIEW groups AS SELECT {', '.join([*OUR_COLUMNS, *cells])} FROM {source}"
    )


def _read_manifest(folder: Path) -> Manifest:
    try:
        stored = json.loads((folder / SUBFOLDER / MANIFEST).read_bytes())
        if stored["format"] > FORMAT:
            raise GrouplinkError(
                f"{folder} was published by a newer Grouplink (format {stored['format']}; this one"
                f" reads up to {FORMAT}). Upgrade Grouplink to read it."
            )
        return Manifest.model_validate(stored)
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise _unreadable(folder, f"{SUBFOLDER}/{MANIFEST} is missing or damaged") from error


def _unreadable(folder: Path, cause: str) -> GrouplinkError:
    return GrouplinkError(f"Cannot read {folder}: {cause}. Run the snapshot again to publish it.")
