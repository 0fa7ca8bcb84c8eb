"""Making `records` and `layout` from a file or a frame."""

from dataclasses import replace
from itertools import accumulate
from typing import Any

from duckdb import DuckDBPyConnection

from grouplink_core.columns.choice import Choice
from grouplink_core.columns.detection import configured_columns
from grouplink_core.columns.exact import EXACT_MEANINGS, by_headers
from grouplink_core.columns.headers import header_key, recognise
from grouplink_core.columns.ids import Codes
from grouplink_core.config import Config
from grouplink_core.layout import Column, Layout, SourceFile
from grouplink_core.reading import nested
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Loaded, ReadElsewhere, Request
from grouplink_core.reading.rows import (
    ROWS,
    check_cells,
    find_repeats,
    keep_unrepeated,
    repeats_error,
    rewrite,
    survey,
)
from grouplink_core.reading.several import tell_columns
from grouplink_core.sql.database import column_types, scalar
from grouplink_core.storage.urls import Source

_FEW_REPEATS = 0.05
_NO_ID = "NULL::VARCHAR"


def read_records(
    db: DuckDBPyConnection, source: Source, config: Config, workers: ReadElsewhere | None = None
) -> Layout:
    """Read files or a table, and detect what its columns mean."""
    request = replace(_start(db, config), workers=workers)
    return _finish(db, load_file(db, source, request), request, config)


def read_frame(db: DuckDBPyConnection, frame: object, config: Config) -> Layout:
    """Do the same for a pandas or polars frame or an Arrow table, which is left as it is."""
    from grouplink_core.reading.formats.frames import load_frame

    request = _start(db, config)
    return _finish(db, load_frame(db, frame, request), request, config)


def _start(db: DuckDBPyConnection, config: Config) -> Request:
    db.execute("DROP VIEW IF EXISTS records; DROP TABLE IF EXISTS layout")
    configured = {header_key(header) for header in config.columns}

    def knows(header: str) -> bool:
        return bool(recognise(header)) or bool(configured and header_key(header) in configured)

    return Request(ROWS, knows, config.input, wants=nested.is_worth_a_look)


def _finish(db: DuckDBPyConnection, loaded: Loaded, request: Request, config: Config) -> Layout:
    if "TIME ZONE" in str(column_types(db, ROWS)):  # whose text goes into ids
        db.execute("SET TimeZone = 'UTC'")
    if loaded.key and "id" in recognise(loaded.key) and loaded.key not in config.columns:
        config = config.model_copy(update={"columns": config.columns | {loaded.key: "none"}})
    values = nested.values_of(db, loaded, request)
    hashed = _hashed(loaded, values, config)
    choice = tell_columns(db, loaded, values, config)
    codes = Codes(db, ROWS, values.texts, choice)
    id_headers = [column.header for column in choice.of("id")]
    given = _given_id(db, loaded, codes)
    codes.choose_site()
    layout, derived = _lay_out(db, loaded, values, choice)
    cells = {c.stored: derived.get(c.stored, c.stored) for c in layout.columns}
    found = survey(db, layout, cells, given or _NO_ID)
    check_cells(db, loaded, layout, cells, found)

    notes = [*loaded.notes, *choice.notes]
    if len(loaded.files) > 1:
        notes.insert(0, f"Read {len(loaded.files):,} files as one table.")
    if found.missing_ids:
        lacking = f"{found.missing_ids:,} of the rows have no" if given else "No column is the"
        notes.append(
            f"{lacking} id, so a hash of the row stands in. "
            "A fix on such an id lapses when the row changes."
        )
    if not given and (suggestion := codes.suggest_id()):
        notes.append(suggestion)
    if given and not (derived or found.missing_ids or found.padded_ids):
        record_id = given
    else:
        rewrite(db, cells, given or _NO_ID, hashed if found.missing_ids else [])
        record_id = "record_id"
    # Numbering the rows as they are read would hold the reader to one thread.
    columns = f"rowid AS rec, {record_id} AS record_id, {', '.join(cells)}"
    db.execute(f"CREATE VIEW records AS SELECT {columns} FROM {ROWS}")
    # An earlier output that is fed back in has hashes among its ids.
    if given and found.missing_ids and (repeats := find_repeats(db, record_id)):
        raise repeats_error(loaded.origin, id_headers[0], repeats)
    is_named = rf"regexp_matches({layout.name_sql}, '[^\s\pZ]')"
    if nameless := scalar(db, f"SELECT count(*) FROM records WHERE {is_named} IS NOT true"):
        notes.append(f"Rows with no name: {nameless:,}.")
    layout = layout.model_copy(update={"notes": tuple(notes)})
    layout.store(db)
    return layout


def _given_id(db: DuckDBPyConnection, loaded: Loaded, codes: Codes) -> str | None:
    """SQL for the id that the input gives a row. A column that repeats gets another meaning."""
    if not (columns := codes.choice.of("id")):
        return None
    [column] = columns
    given = codes.texts[column.header]
    if not (repeats := find_repeats(db, given)):
        return given
    share = repeats.rows / scalar(db, f"SELECT count(*) FROM {ROWS}")
    if column.header in codes.choice.configured or not codes.settle_repeats(column, share):
        raise repeats_error(loaded.origin, column.header, repeats)
    # A few rows that come twice in one export must not cost all the others their ids.
    return keep_unrepeated(db, given) if share <= _FEW_REPEATS else None


def _hashed(loaded: Loaded, values: nested.Values, config: Config) -> list[tuple[str, str]]:
    """Each column's key and the SQL of its text, as they go into the hash of a row.

    Named and ordered by name: moving a column, or saving the same text in another format, changes
    no id. Published ids rest on this form, so no value may have a say in it.
    """
    given = configured_columns(loaded.origin, list(values.texts), config)
    configured = {h: m for h, m in given.items() if m in (*EXACT_MEANINGS, "none")}
    _, used = by_headers(list(values.texts), configured, config.preset)
    as_text = used.keys() - values.plain - values.dug_out
    originals = {header: f"{stored}::VARCHAR" for stored, header in loaded.originals.items()}
    own = sorted((header_key(h), stored, h) for stored, h in loaded.headers.items())
    return [
        (
            key,
            values.texts[h]
            if h in as_text
            else f"coalesce({originals.get(h, 'NULL')}, {c}::VARCHAR)",
        )
        for key, c, h in own
        if h != loaded.key
    ]


def _lay_out(
    db: DuckDBPyConnection, loaded: Loaded, values: nested.Values, choice: Choice
) -> tuple[Layout, dict[str, str]]:
    """The layout, and the SQL of each column that has yet to be derived."""

    def column(name: str, stored: str, **more: Any) -> Column:
        meaning, rank = choice.meanings[name], list(choice.meanings).index(name)
        form = choice.forms.get(name)
        return Column(name=name, stored=stored, meaning=meaning, rank=rank, form=form, **more)

    used = {name for name, meaning in choice.meanings.items() if meaning != "none"}
    degrees = values.numbers & {p.header for p in choice.of("latitude", "longitude")}
    as_stored = used & (values.plain | degrees) - values.joins.keys()
    columns = [
        column(name, stored)
        if name in as_stored
        else Column(name=name, stored=stored, meaning="none")
        for stored, name in loaded.headers.items()
    ]
    derived = {}
    in_order = [name for name in values.texts if name in used - as_stored]
    for place, name in enumerate(in_order, len(column_types(db, ROWS))):
        columns.append(column(name, f"c{place}", derived=True, joins=values.joins.get(name, ())))
        derived[f"c{place}"] = values.texts[name]
    starts = accumulate((file.rows for file in loaded.files), initial=0)
    layout = Layout(
        preset=choice.preset,
        columns=tuple(columns),
        sources=tuple(
            SourceFile(name=file.name, start=start)
            for file, start in zip(loaded.files, starts, strict=False)
            if file.name and file.rows
        ),
        is_name_guessed=choice.is_name_guessed,
        runner_up=choice.runner_up,
    )
    return layout, derived
