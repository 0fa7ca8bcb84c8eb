"""Making `records` and `layout` from a file or a frame."""

from dataclasses import replace
from itertools import accumulate

from duckdb import DuckDBPyConnection

from grouplink_core.columns.choice import Choice
from grouplink_core.columns.headers import header_key, recognise
from grouplink_core.columns.ids import Codes
from grouplink_core.config import Config
from grouplink_core.layout import Column, Layout, SourceFile
from grouplink_core.reading import nested, record_ids
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Loaded, ReadElsewhere, Request
from grouplink_core.reading.rows import ROWS, check_cells
from grouplink_core.reading.several import tell_columns
from grouplink_core.sql.database import column_types
from grouplink_core.storage.urls import Source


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
    hashed = record_ids.hashed_texts(loaded, values, config)
    choice = tell_columns(db, loaded, values, config)
    codes = Codes(db, ROWS, values.texts, choice)
    id_columns = choice.of("id")
    given = record_ids.given_id(db, loaded.origin, codes)
    codes.choose_site()
    suggestion = None if given else codes.suggest_id()
    columns = _columns(loaded, values, choice)
    cells = {c.stored: values.texts[c.name] if c.derived else c.stored for c in columns}
    missing = record_ids.create_records(db, cells, given, hashed)
    if given and missing:
        record_ids.check_unique(db, loaded.origin, id_columns[0].header)

    starts = accumulate((file.rows for file in loaded.files), initial=0)
    files = zip(loaded.files, starts, strict=False)
    layout = Layout(
        preset=choice.preset,
        columns=columns,
        sources=tuple(SourceFile(name=f.name, start=n) for f, n in files if f.name and f.rows),
        is_name_guessed=choice.is_name_guessed,
        runner_up=choice.runner_up,
    )
    nameless = check_cells(db, loaded.origin, layout)
    lacking = f"{missing:,} of the rows have no" if given else "No column is the"
    lapses = "A fix on such an id lapses when the row changes."
    notes = (
        len(loaded.files) > 1 and f"Read {len(loaded.files):,} files as one table.",
        *loaded.notes,
        *choice.notes,
        missing and f"{lacking} id, so a hash of the row stands in. {lapses}",
        suggestion,
        nameless and f"Rows with no name: {nameless:,}.",
    )
    layout = layout.model_copy(update={"notes": tuple(filter(None, notes))})
    layout.store(db)
    return layout


def _columns(loaded: Loaded, values: nested.Values, choice: Choice) -> tuple[Column, ...]:
    """The input's own columns, and then those that are derived from them."""
    used = {
        name: Column(name=name, stored="", meaning=meaning, rank=rank, form=choice.forms.get(name))
        for rank, (name, meaning) in enumerate(choice.meanings.items())
        if meaning != "none"
    }
    degrees = values.numbers & {p.header for p in choice.of("latitude", "longitude")}
    as_stored = used.keys() & (values.plain | degrees) - values.joins.keys()
    columns = []
    for stored, name in loaded.headers.items():
        column = (
            used.pop(name) if name in as_stored else Column(name=name, stored="", meaning="none")
        )
        columns.append(column.model_copy(update={"stored": stored}))
    width = len(loaded.headers) + len(loaded.parts) + len(loaded.originals)
    for place, name in enumerate(filter(used.get, values.texts), width):
        more = {"stored": f"c{place}", "derived": True, "joins": values.joins.get(name, ())}
        columns.append(used[name].model_copy(update=more))
    return tuple(columns)
