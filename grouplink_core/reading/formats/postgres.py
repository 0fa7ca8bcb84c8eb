"""A table or a view in PostgreSQL."""

import re
from typing import Any

from duckdb import DuckDBPyConnection

from grouplink_core.reading.formats.arrow import load_arrow
from grouplink_core.reading.formats.stores import choose_table
from grouplink_core.reading.formats.table import Loaded, Request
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
# The driver has no room for some values of these, such as a date of `infinity`.
_THROUGH_TEXT = re.compile(r"date|uuid|timestamp.*zone|numeric\(([12]?\d|3[0-8]),\d\d?\)")
_BEFORE_CHRIST = r"'^(\S+)(.*) BC$', '\1 (BC)\2'"


def load_table(db: DuckDBPyConnection, server: Server, request: Request) -> Loaded:
    """Stream the rows. A type that DuckDB has not, such as a geometry, comes as its text."""
    with transaction(server, "read") as cursor:
        schema, name = _find(cursor, server, request.settings.table)
        table = f"{quote(schema)}.{quote(name)}"
        columns = columns_of(cursor, table)
        cells = ", ".join(f"{quote(c)}{_cast(kind)} AS {quote(c)}" for c, kind in columns)
        cursor.execute(f"SELECT {cells} FROM {table}")
        origin = f"{server}, table {name!r}"
        loaded = load_arrow(db, origin, request.table, cursor.fetch_record_batch())
    typed = [
        f"{_restored(stored, kind)} AS {stored}"
        for stored, (_, kind) in zip(loaded.headers, columns, strict=True)
        if _THROUGH_TEXT.fullmatch(kind)
    ]
    if typed:
        query = f"SELECT * REPLACE ({', '.join(typed)}) FROM {request.table}"
        db.execute(f"CREATE OR REPLACE TABLE {request.table} AS {query}")
    return loaded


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
    if kind.startswith("numeric"):
        return f"nullif({cell}, 'NaN')::{kind}"
    if kind == "uuid":
        return f"{cell}::UUID"
    return f"regexp_replace({cell}, {_BEFORE_CHRIST})::{re.sub(r'[(0-9)]', '', kind)}"
