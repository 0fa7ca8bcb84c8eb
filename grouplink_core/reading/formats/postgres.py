"""A table or a view in PostgreSQL."""

import re
from itertools import chain
from typing import Any

from duckdb import DuckDBPyConnection

from grouplink_core.reading.formats.joining import Joiner
from grouplink_core.reading.formats.stores import choose_table
from grouplink_core.reading.formats.table import Batches, Loaded, Request, named
from grouplink_core.sql.database import quote
from grouplink_core.storage.postgres import ask, columns_of, transaction
from grouplink_core.storage.urls import Server

_RELATIONS = """
    SELECT nspname::text, relname::text, pg_table_is_visible(c.oid), relkind IN ('v', 'm')
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE relkind IN ('r', 'p', 'f', 'v', 'm') AND nspname !~ '^(pg_|information_schema$)'
    ORDER BY 3 DESC, 1, 2"""
_AS_THEY_ARE = re.compile(
    r"boolean|bytea|(smallint|integer|bigint|real|double precision|text)(\[\])?"
)
_BEFORE_CHRIST = r"'^(\S+)(.*) BC$', '\1 (BC)\2'"


def load_table(db: DuckDBPyConnection, server: Server, request: Request) -> Loaded:
    """Stream the rows. A type that DuckDB has not, such as a geometry, comes as its text."""
    with transaction(server, "read") as cursor:
        schema, name = _find(cursor, server, request.settings.table)
        file = Loaded(f"{server}, table {name!r}")
        joiner = Joiner(db, request.table, file.origin)
        joiner.add(name, file, _read(db, cursor, f"{quote(schema)}.{quote(name)}", file))
    return joiner.finish()


def _read(db: DuckDBPyConnection, cursor: Any, table: str, file: Loaded) -> Batches:
    columns = columns_of(cursor, table)
    file.headers = named(file.origin, [name for name, _ in columns])
    cells, restored = {}, {}
    for (stored, header), (name, kind) in zip(file.headers.items(), columns, strict=True):
        cell = cells[stored] = f"{quote(name)}{_cast(kind)}"
        restored[stored] = _restored(stored, kind)
        is_nested = f"SELECT 1 FROM {table} WHERE array_ndims({quote(name)}) > 1 LIMIT 1"
        if kind.endswith("[]") and ask(cursor, is_nested):  # which the driver would flatten
            file.containers.add(stored)
            file.parts[f"p{stored}"] = file.originals[f"o{stored}"] = header
            cells[stored] = f"to_json({quote(name)})::text"
            cells |= {f"p{stored}": f"array_to_string({cell}, ';')", f"o{stored}": cell}
    cursor.execute(
        f"SELECT {', '.join(f'{c} AS {stored}' for stored, c in cells.items())} FROM {table}"
    )
    reader = cursor.fetch_record_batch()
    shown = ", ".join(f"{restored.get(stored, stored)} AS {stored}" for stored in cells)
    for batch in chain([reader.schema.empty_table()], reader):
        yield db.from_arrow(batch).select(shown)


def table_digest(server: Server, wanted: str | None) -> object:
    """What changes with the table's content. The server works it out, in one pass."""
    with transaction(server, "read") as cursor:
        table = ".".join(map(quote, _find(cursor, server, wanted)))
        cursor.execute("SET LOCAL TimeZone = UTC")
        rows = f"SELECT count(*), sum(hashtextextended(ROW(t.*)::text, 0))::text FROM {table} t"
        return [columns_of(cursor, table), ask(cursor, rows)]


def check_table(server: Server, wanted: str | None) -> tuple[str, str]:
    """The schema and the name of the table that would be read."""
    with transaction(server, "read") as cursor:
        return _find(cursor, server, wanted)


def _find(cursor: Any, server: Server, wanted: str | None) -> tuple[str, str]:
    cursor.execute("SET TRANSACTION READ ONLY")
    schema, name, *_ = choose_table(server, ask(cursor, _RELATIONS), wanted)
    return schema, name


def _cast(kind: str) -> str:
    if _AS_THEY_ARE.fullmatch(kind):
        return ""
    return "::text[]" if kind.endswith("[]") else "::text"


def _restored(cell: str, kind: str) -> str:
    """Some types come as text, since the driver has no room for a date of `infinity`."""
    size = re.fullmatch(r"numeric\((\d+),(\d+)\)", kind)
    if size and int(size[2]) <= int(size[1]) <= 38:
        return f"nullif({cell}, 'NaN')::{kind}"
    if re.fullmatch(r"date|timestamp.*zone", kind):
        return f"regexp_replace({cell}, {_BEFORE_CHRIST})::{re.sub(r'[(0-9)]', '', kind)}"
    return f"{cell}::UUID" if kind == "uuid" else cell
