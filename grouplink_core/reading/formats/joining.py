"""Storing the batches of one or more files as one table, with their columns matched by header."""

from collections import defaultdict
from contextlib import closing
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.columns import listed
from grouplink_core.columns.headers import distinct
from grouplink_core.reading.formats.table import FileRows, Loaded, check_width, refusing
from grouplink_core.sql.database import column_types, scalar

_HELD_BYTES = 1 << 26
"""A statement costs as much as thousands of rows, so small batches are stored together."""
_SHOWN_NOTES = 8


class Joiner:
    """The table so far. Headers match in any case and spacing."""

    def __init__(self, db: DuckDBPyConnection, table: str, origin: str) -> None:
        self._db, self._table = db, table
        self._whole = Loaded(origin)
        self._stored: dict[tuple[str, str], str] = {}
        self._held: list[pa.Table] = []
        self._held_bytes = 0
        self._is_created = False
        self._notes: dict[str, list[str]] = defaultdict(list)

    def add(self, name: str, file: Loaded, batches: Any) -> None:
        """Store the `Batches` of a file's reader, which fills in `file`."""
        rows = 0
        with closing(batches), refusing(file.origin, "rows of one table"):
            for batch in batches:
                places = self._places(file)
                if isinstance(batch, pa.Table):
                    rows += len(batch)
                    self._hold(batch.rename_columns([places[c] for c in batch.column_names]))
                else:
                    self._flush()
                    cells = ", ".join(f"{own} AS {places[own]}" for own in batch.columns)
                    rows += self._insert(batch.select(cells))
        whole = self._whole
        whole.containers |= {places[own] for own in file.containers}
        whole.key = whole.key or file.key
        headers = frozenset(whole.headers[places[own]] for own in file.headers)
        whole.files.append(FileRows(name, rows, headers))
        for note in file.notes:
            self._notes[note].append(name)

    def finish(self) -> Loaded:
        whole = self._whole
        with refusing(whole.origin, "rows of one table"):
            self._flush()
        notes = [
            note if len(names) == len(whole.files) else f"{listed(names, 3)}: {note}"
            for note, names in self._notes.items()
        ]
        whole.notes = notes[:_SHOWN_NOTES]
        if rest := notes[_SHOWN_NOTES:]:
            whole.notes.append(f"Further remarks on single files: {len(rest):,}.")
        return whole

    def _places(self, file: Loaded) -> dict[str, str]:
        """Where each of a file's columns goes."""
        places = {}
        for kind in ("headers", "parts", "originals"):
            own, mine = getattr(file, kind), getattr(self._whole, kind)
            keys = distinct(" ".join(header.lower().split()) for header in own.values())
            for (stored, header), key in zip(own.items(), keys, strict=True):
                if (kind, key) not in self._stored:
                    new = self._stored[kind, key] = f"c{len(self._stored)}"
                    mine[new] = distinct([header], mine.values())[0]
                places[stored] = self._stored[kind, key]
        check_width(self._whole.origin, len(self._stored))
        return places

    def _hold(self, batch: pa.Table) -> None:
        if self._held and (self._held_bytes > _HELD_BYTES or batch.schema != self._held[0].schema):
            self._flush()
        self._held.append(batch)
        self._held_bytes += batch.get_total_buffer_size()

    def _flush(self) -> None:
        if self._held:
            self._insert(pa.concat_tables(self._held))
        self._held, self._held_bytes = [], 0

    def _insert(self, batch: object) -> int:
        self._db.register("batch", batch)
        try:
            if self._is_created:
                self._widen()
                return int(scalar(self._db, f"INSERT INTO {self._table} BY NAME FROM batch"))
            self._is_created = True
            return int(scalar(self._db, f"CREATE OR REPLACE TABLE {self._table} AS FROM batch"))
        finally:
            self._db.unregister("batch")

    def _widen(self) -> None:
        """Add the columns that are new, and give each a type that holds the values of both."""
        have = column_types(self._db, self._table)
        both = column_types(self._db, f"(FROM {self._table} UNION ALL BY NAME FROM batch)")
        for stored, kind in both.items():
            if stored not in have:
                self._db.execute(f"ALTER TABLE {self._table} ADD COLUMN {stored} {kind}")
            elif kind != have[stored]:
                self._db.execute(f"ALTER TABLE {self._table} ALTER {stored} TYPE {kind}")
