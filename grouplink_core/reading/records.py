"""Making `records` and `layout` from a file or a frame."""

from dataclasses import replace

from duckdb import DuckDBPyConnection

from grouplink_core.columns import detect
from grouplink_core.columns.choice import Choice
from grouplink_core.columns.exact import EXACT_MEANINGS, by_headers
from grouplink_core.columns.headers import header_key, recognise
from grouplink_core.columns.ids import Codes
from grouplink_core.columns.sample import take_sample
from grouplink_core.config import Config
from grouplink_core.layout import Column, Layout
from grouplink_core.reading import nested
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Loaded, ReadElsewhere, Request
from grouplink_core.reading.rows import (
    ROWS,
    Ids,
    check_cells,
    find_repeats,
    keep_unrepeated,
    repeats_error,
    rewrite,
    survey,
)
from grouplink_core.sql.database import column_types, scalar
from grouplink_core.storage.urls import Source

_FEW_REPEATS = 0.05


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
        return bool(recognise(header)) or header_key(header) in configured

    return Request(ROWS, knows, config.input, wants=nested.is_worth_a_look)


def _finish(db: DuckDBPyConnection, loaded: Loaded, request: Request, config: Config) -> Layout:
    values = nested.values_of(db, loaded, request)
    choice = detect(loaded.origin, take_sample(db, ROWS, values.texts), config)
    codes = Codes(db, ROWS, values.texts, choice)
    id_headers = [column.header for column in choice.of("id")]
    given = _given_id(db, loaded, codes)
    codes.choose_site()
    layout, derived = _lay_out(db, loaded, values, choice)
    cells = {c.stored: derived.get(c.stored, c.stored) for c in layout.columns}
    ids = Ids(given or "NULL::VARCHAR", _hashed_as(values, choice, config))
    found = survey(db, layout, cells, ids.given)
    check_cells(db, loaded, layout, cells, found)

    notes = [*loaded.notes, *choice.notes]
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
        rewrite(db, layout, cells, ids, hashed=bool(found.missing_ids))
        record_id = "record_id"
    # Numbering the rows as they are read would hold the reader to one thread.
    columns = f"rowid AS rec, {record_id} AS record_id, {', '.join(cells)}"
    db.execute(f"CREATE VIEW records AS SELECT {columns} FROM {ROWS}")
    # An earlier output that is fed back in has hashes among its ids.
    if given and found.missing_ids and (repeats := find_repeats(db, record_id)):
        raise repeats_error(loaded.origin, id_headers[0], repeats)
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


def _hashed_as(values: nested.Values, choice: Choice, config: Config) -> dict[str, str]:
    """The lists and numbers that are hashed as plain text. No value may have a say in this."""
    configured = {h: m for h, m in choice.configured.items() if m in (*EXACT_MEANINGS, "none")}
    _, used = by_headers(list(values.texts), configured, config.preset)
    return {h: values.texts[h] for h in used if h not in values.plain | values.dug_out}


def _lay_out(
    db: DuckDBPyConnection, loaded: Loaded, values: nested.Values, choice: Choice
) -> tuple[Layout, dict[str, str]]:
    """The layout, and the SQL of each column that has yet to be derived."""
    used = {
        name: Column(name=name, stored="", meaning=meaning, rank=rank, form=choice.forms.get(name))
        for rank, (name, meaning) in enumerate(choice.meanings.items())
        if meaning != "none"
    }
    columns = []
    for stored, name in loaded.headers.items():
        is_degrees = name in values.numbers and choice.meanings.get(name) in (
            "latitude",
            "longitude",
        )
        if name in used and (name in values.plain or is_degrees):
            columns.append(used.pop(name).model_copy(update={"stored": stored}))
        else:
            columns.append(Column(name=name, stored=stored, meaning="none"))
    derived = {}
    in_order = [name for name in values.texts if name in used]
    for place, name in enumerate(in_order, len(column_types(db, ROWS))):
        columns.append(used[name].model_copy(update={"stored": f"c{place}", "derived": True}))
        derived[f"c{place}"] = values.texts[name]
    layout = Layout(
        preset=choice.preset,
        columns=tuple(columns),
        is_name_guessed=choice.is_name_guessed,
        runner_up=choice.runner_up,
    )
    return layout, derived
