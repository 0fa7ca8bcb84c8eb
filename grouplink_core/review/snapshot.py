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

from grouplink_core.database import connect, literal_path, quote, run_script
from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Column
from grouplink_core.review.facts import Fix, Group, Record
from grouplink_core.review.publishing import FORMAT, MANIFEST, SUBFOLDER, TABLES, Manifest
from grouplink_core.schemas import OUR_COLUMNS

# Only to point out namesakes, which a reader would otherwise wonder about. It decides nothing.
_PLAIN_NAME = (
    r"CREATE MACRO plain(name) AS nullif(regexp_replace(lower(name), '[^\pL\pN]', '', 'g'), '')"
)


@dataclass(frozen=True)
class Snapshot:
    """Has a view for each review table, and `groups` and `suspect_values`."""

    folder: Path
    manifest: Manifest
    db: DuckDBPyConnection

    @property
    def columns(self) -> list[Column]:
        """The columns in use, the name first. `groups` has them in this order as `cell0`, ..."""
        used = [column for column in self.manifest.layout.columns if column.role != "none"]
        return sorted(used, key=lambda column: column.meaning != "name")

    @cached_property
    def fixes(self) -> list[Fix]:
        rows = self.db.execute(
            "SELECT action, record_id, other_id, column_name, value, place FROM"
            " (FROM value_fixes UNION ALL BY NAME FROM link_fixes) ORDER BY fix, action"
        )
        return [Fix(*row) for row in rows.fetchall()]

    def ask(self, script: str, /, **values: object) -> list[Any]:
        """The rows of the last statement of one of this package's SQL files."""
        return run_script(self.db, __package__, script, **values).fetchall()

    def record(self, record_id: str) -> Record:
        rows = self.db.execute("FROM groups WHERE record_id = $1", [record_id]).fetchall()
        if not rows:
            raise GrouplinkError(self._unknown(record_id))
        [(_, group_id, group_name, size, role, similarity, *cells)] = rows
        group = Group(group_id, group_name, size) if group_id else None
        filled = {
            column.name: cell for column, cell in zip(self.columns, cells, strict=True) if cell
        }
        return Record(record_id, cells[0], group, role, similarity, filled)

    def groups(self, group_ids: Iterable[str | None]) -> dict[str | None, Group]:
        wanted = json.dumps(list(group_ids))
        rows = self.db.execute(
            "SELECT DISTINCT group_id, group_name, group_size FROM groups"
            " WHERE group_id IN (SELECT unnest($1::JSON::VARCHAR[]))",
            [wanted],
        )
        return {row[0]: Group(*row) for row in rows.fetchall()}

    def attach(self, view: str, path: Path) -> None:
        """Make a Parquet file a view."""
        self.db.read_parquet(literal_path(path), hive_partitioning=False).create_view(view)

    def _unknown(self, record_id: str) -> str:
        message = f'No record has the id "{record_id}" in this snapshot.'
        near = self.db.execute(
            "SELECT record_id, group_id = $1 FROM groups WHERE group_id = $1"
            " OR lower(ltrim(trim(record_id), '0')) = lower(ltrim(trim($1), '0'))"
            " ORDER BY record_id LIMIT 1",
            [record_id],
        ).fetchone()
        if near is None:
            return f"{message} Use a record_id of the output, or name another --snapshot."
        if near[1]:
            return f'{message} That is the id of a group: ask about a member, such as "{near[0]}".'
        return f'{message} Did you mean "{near[0]}"?'


@contextmanager
def open_snapshot(folder: Path) -> Iterator[Snapshot]:
    """Open a published folder. No run holds it, so this never waits for one."""
    manifest = _read_manifest(folder)
    with connect() as db:
        snapshot = Snapshot(folder, manifest, db)
        try:
            for table in TABLES:
                snapshot.attach(table, folder / SUBFOLDER / f"{table}.parquet")
            snapshot.attach("suspect_values", folder / "suspect_values.parquet")
            snapshot.attach("output", folder / "groups.parquet")
            _create_groups_view(snapshot)
            db.execute(_PLAIN_NAME)
            yield snapshot
        except (duckdb.IOException, duckdb.InvalidInputException) as error:
            raise _unreadable(folder, str(error).splitlines()[0]) from error


def _create_groups_view(snapshot: Snapshot) -> None:
    # By position, since the output renames a column whose header is one of ours.
    own = [column.stored for column in snapshot.manifest.layout.columns if not column.derived]
    source = f"output AS named({', '.join(map(quote, [*OUR_COLUMNS, *own]))})"
    if any(column.derived for column in snapshot.columns):
        source += " JOIN derived USING (record_id)"
    cells = [f"{quote(c.stored)}::VARCHAR AS cell{n}" for n, c in enumerate(snapshot.columns)]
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
