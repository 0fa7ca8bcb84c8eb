"""Reading several files as one table, with their columns matched by header."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.columns import listed
from grouplink_core.columns.headers import distinct
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats.table import Loaded, Request, check_width, refusing
from grouplink_core.sql.database import column_types

_PART = "input_part"
_SHOWN_NOTES = 8

Load = Callable[[DuckDBPyConnection, Path, Request], Loaded]


def load_joined(
    db: DuckDBPyConnection, origin: str, files: list[Path], load: Load, request: Request
) -> Loaded:
    if len(files) > limits.FILES:
        raise GrouplinkError(
            f"{origin} is {len(files):,} files, past the limit of {limits.FILES:,}. "
            "Join them, or export them as Parquet."
        )
    whole = _Whole(db, origin, request.table)
    try:
        for file in files:
            whole.add(file, load(db, file, replace(request, table=_PART)))
    finally:
        db.execute(f"DROP TABLE IF EXISTS {_PART}")
    return whole.finish(len(files))


class _Whole:
    """The table so far. Headers match in any case and spacing."""

    def __init__(self, db: DuckDBPyConnection, origin: str, table: str) -> None:
        self.db, self.table = db, table
        self.loaded = Loaded(origin, {})
        self.stored: dict[tuple[bool, str], str] = {}
        self.everywhere: set[str] | None = None
        self.notes: dict[str, list[str]] = {}

    def add(self, file: Path, part: Loaded) -> None:
        is_first = not self.stored
        places = self._places(part)
        cells = ", ".join(f"{own} AS {stored}" for own, stored in places.items())
        rows = f"SELECT {cells} FROM {_PART}"
        self.loaded.containers |= {places[own] for own in part.containers}
        for note in part.notes:
            self.notes.setdefault(note, []).append(file.name)
        if is_first:
            self.db.execute(f"CREATE OR REPLACE TABLE {self.table} AS {rows}")
        else:
            with refusing(file, "more rows of the files before it"):
                self._widen(rows)
                self.db.execute(f"INSERT INTO {self.table} BY NAME {rows}")
        if self.db.execute(f"FROM {_PART} LIMIT 1").fetchall():
            self._compare(file, {places[own] for own in part.headers if own not in part.containers})

    def _places(self, part: Loaded) -> dict[str, str]:
        """Where each of a part's columns goes."""
        places = {}
        for own, mine in ((part.headers, self.loaded.headers), (part.parts, self.loaded.parts)):
            keys = distinct(" ".join(header.lower().split()) for header in own.values())
            for (stored, header), key in zip(own.items(), keys, strict=True):
                place = self.stored.setdefault((own is part.parts, key), f"c{len(self.stored)}")
                mine.setdefault(place, header)
                places[stored] = place
        check_width(self.loaded.origin, len(self.stored))
        return places

    def _widen(self, rows: str) -> None:
        """Add the columns that are new, and give each a type that holds the values of both."""
        have = column_types(self.db, self.table)
        both = column_types(self.db, f"(FROM {self.table} UNION ALL BY NAME {rows})")
        for stored, kind in both.items():
            if stored not in have:
                self.db.execute(f"ALTER TABLE {self.table} ADD COLUMN {stored} {kind}")
            elif kind != have[stored]:
                self.db.execute(f"ALTER TABLE {self.table} ALTER {stored} TYPE {kind}")

    def _compare(self, file: Path, columns: set[str]) -> None:
        self.everywhere = columns if self.everywhere is None else self.everywhere & columns
        if not self.everywhere:
            raise GrouplinkError(
                f"{file} has no column that all the files before it have. Name only files of one "
                "kind, with the same headers."
            )

    def finish(self, files: int) -> Loaded:
        loaded = self.loaded
        loaded.headers = dict(zip(loaded.headers, distinct(loaded.headers.values()), strict=True))
        loaded.notes.append(f"Read {files:,} files as one table.")
        shared = (self.everywhere or set(loaded.headers)) | loaded.containers
        if some := [header for stored, header in loaded.headers.items() if stored not in shared]:
            loaded.notes.append(f"Columns that not every file has: {listed(some)}.")
        notes = [
            note if len(names) == files else f"{listed(names[:3])}{_more(names[3:])}: {note}"
            for note, names in self.notes.items()
        ]
        loaded.notes += notes[:_SHOWN_NOTES]
        if rest := notes[_SHOWN_NOTES:]:
            loaded.notes.append(f"Further remarks on single files: {len(rest):,}.")
        return loaded


def _more(names: list[str]) -> str:
    return f" and {len(names):,} more" if names else ""
