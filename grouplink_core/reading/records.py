"""Making `records` and `layout` from a file or a frame."""

from pathlib import Path
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.database import column_types
from grouplink_core.layout import Column, Layout
from grouplink_core.reading import nested
from grouplink_core.reading.columns import detect
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Loaded, Request
from grouplink_core.reading.headers import header_key, recognise
from grouplink_core.reading.rows import ROWS, check_cells, check_ids, rewrite, survey

if TYPE_CHECKING:
    import pandas as pd


def read_records(db: DuckDBPyConnection, source: Path, config: Config) -> Layout:
    """Read a file, or a folder or glob of Parquet files, and detect what its columns mean."""
    request = _start(db, config)
    return _finish(db, load_file(db, source, request), request, config)


def read_frame(db: DuckDBPyConnection, frame: "pd.DataFrame", config: Config) -> Layout:
    """Do the same for a DataFrame, which is left as it is."""
    from grouplink_core.reading.formats.frames import load_frame

    request = _start(db, config)
    return _finish(db, load_frame(db, frame, request), request, config)


def _start(db: DuckDBPyConnection, config: Config) -> Request:
    db.execute("DROP VIEW IF EXISTS records; DROP TABLE IF EXISTS layout")
    configured = {header_key(header) for header in config.columns}
    return Request(ROWS, lambda h: bool(recognise(h)) or header_key(h) in configured, config.input)


def _finish(db: DuckDBPyConnection, loaded: Loaded, request: Request, config: Config) -> Layout:
    layout, derived = _lay_out(db, loaded, request, config)
    cells = {c.stored: derived.get(c.stored, c.stored) for c in layout.columns}
    found = survey(db, layout, cells)
    check_cells(db, loaded, layout, cells, found)

    notes = list(loaded.notes)
    ids = layout.meaning("id")
    if found.missing_ids:
        lacking = f"{found.missing_ids:,} of the rows have no" if ids else "No column is the"
        notes.append(
            f"{lacking} id, so a hash of the row stands in. "
            "A fix on such an id lapses when the row changes."
        )
    if ids and not (derived or found.missing_ids or found.padded_ids):
        columns = f"{ids[0].stored}::VARCHAR AS record_id, {', '.join(cells)}"
    else:
        rewrite(db, layout, cells, hashed=bool(found.missing_ids))
        columns = "*"
    # Numbering the rows as they are read would hold the reader to one thread.
    db.execute(f"CREATE VIEW records AS SELECT rowid AS rec, {columns} FROM {ROWS}")
    if ids:
        check_ids(db, loaded.origin, ids[0].name)
    layout = layout.model_copy(update={"notes": tuple(notes)})
    layout.store(db)
    return layout


def _lay_out(
    db: DuckDBPyConnection, loaded: Loaded, request: Request, config: Config
) -> tuple[Layout, dict[str, str]]:
    """The layout, and the SQL of each column that has yet to be derived."""
    types = column_types(db, ROWS)
    texts: dict[str, str] = {}
    plain = set()
    for stored, header in loaded.headers.items():
        if types[stored].id == "map":
            texts.update(nested.map_parts(db, ROWS, header, stored, request.knows))
        elif stored not in loaded.containers:
            texts.update(nested.parts(header, stored, types[stored]))
            if nested.is_plain(types[stored]):
                plain.add(header)
    texts.update({name: stored for stored, name in loaded.parts.items()})
    preset, meanings = detect(loaded.origin, list(texts), config)

    columns = [
        Column(
            name=name,
            stored=stored,
            meaning=meanings.pop(name, "none") if name in plain else "none",
        )
        for stored, name in loaded.headers.items()
    ]
    derived = {}
    for place, (name, meaning) in enumerate(meanings.items(), len(types)):
        columns.append(Column(name=name, stored=f"c{place}", meaning=meaning, derived=True))
        derived[f"c{place}"] = texts[name]
    return Layout(preset=preset, columns=tuple(columns)), derived
