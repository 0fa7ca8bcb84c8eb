"""The output as a table in PostgreSQL."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import column_types, quote
from grouplink_core.storage.postgres import ask, columns_of, transaction
from grouplink_core.storage.urls import Server
from grouplink_core.writing.ownership import MARK, not_ours, split_name
from grouplink_core.writing.table import as_flat

_NAME_BYTES = 63
_BATCH_ROWS = 50_000
_STAGE = "grouplink_rows"
_SYSTEM_COLUMNS = ("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid")
# The driver sends these as they are.
_NATIVE = {
    "boolean": "boolean", "smallint": "smallint", "integer": "integer", "bigint": "bigint",
    "float": "real", "double": "double precision", "blob": "bytea",
}  # fmt: skip
# These travel as text, which the server converts. Every other type stays text, and a list JSON.
_CONVERTED = {
    "tinyint": "smallint", "utinyint": "smallint", "usmallint": "integer", "uinteger": "bigint",
    "ubigint": "numeric", "hugeint": "numeric", "uhugeint": "numeric", "uuid": "uuid",
    "date": "date", "timestamp with time zone": "timestamp with time zone",
    **dict.fromkeys(
        ("timestamp", "timestamp_s", "timestamp_ms", "timestamp_ns"), "timestamp without time zone"
    ),
}  # fmt: skip
_BEFORE_CHRIST = r"'^(\S+) \(BC\)(.*)$', '\1\2 BC'"


def check_table(server: Server, name: str) -> None:
    """Refuse a table that could not be replaced or made."""
    with transaction(server, "written") as cursor:
        table, exists = _own_table(cursor, server, name)
        cursor.execute("SAVEPOINT trial")
        cursor.execute(f"CREATE TEMP TABLE {_STAGE} ()")
        if not exists:
            cursor.execute(f"CREATE TABLE {table} ()")
        elif not ask(cursor, "SELECT has_table_privilege($1::text, 'TRUNCATE')", table)[0][0]:
            raise GrouplinkError(f"{server}: this user may not replace the table {name!r}.")
        cursor.execute("ROLLBACK TO SAVEPOINT trial")


def write_table(db: DuckDBPyConnection, query: str, server: Server, name: str) -> None:
    """Stream the rows to a temporary table, and replace ours from that, all in one transaction.

    A table whose columns stay the same is refilled, so that its grants, indexes and views last.
    """
    kinds = column_types(db, f"({query})")
    columns = list(zip(_short_names(kinds), map(_server_type, kinds.values()), strict=True))
    sent = [f"{_sent(quote(n), kind)} AS c{place}" for place, (n, kind) in enumerate(kinds.items())]
    with transaction(server, "written") as cursor:
        rows = db.sql(f"SELECT {', '.join(sent)} FROM ({query})").to_arrow_reader(_BATCH_ROWS)
        cursor.adbc_ingest(_STAGE, rows, mode="create", temporary=True)
        # Runs that write one table take turns, also when it is yet to be made.
        ask(cursor, "SELECT 1 FROM pg_advisory_xact_lock(hashtext($1))", split_name(name)[1])
        table, exists = _own_table(cursor, server, name)
        if exists and columns_of(cursor, table) == columns:
            cursor.execute(f"TRUNCATE {table}")
        else:
            if exists:
                cursor.execute(f"DROP TABLE {table}")
            declared = ", ".join(f"{quote(column)} {kind}" for column, kind in columns)
            cursor.execute(f"CREATE TABLE {table} ({declared})")
            cursor.execute(f"COMMENT ON TABLE {table} IS '{MARK}'")
        cells = ", ".join(f"c{place}::{kind}" for place, (_, kind) in enumerate(columns))
        cursor.execute(f"INSERT INTO {table} SELECT {cells} FROM pg_temp.{_STAGE}")


def _own_table(cursor: Any, server: Server, name: str) -> tuple[str, bool]:
    """The table's name as SQL, and whether it exists, unless it is someone else's."""
    schema, table = split_name(name)
    if max(len(schema.encode()), len(table.encode())) > _NAME_BYTES:
        raise GrouplinkError(f"{name!r} is past PostgreSQL's limit of {_NAME_BYTES} bytes.")
    schema = schema or ask(cursor, "SELECT coalesce(current_schema()::text, 'public')")[0][0]
    whole = f"{quote(schema)}.{quote(table)}"
    found = ask(
        cursor,
        """SELECT relkind = 'r' AND obj_description(oid, 'pg_class') = $2 FROM pg_class
        WHERE oid = to_regclass($1)""",
        whole,
        MARK,
    )
    if found and not found[0][0]:
        raise not_ours(server, name)
    return whole, bool(found)


def _short_names(headers: Iterable[str]) -> list[str]:
    """The server would cut long names by itself, and then refuse those that it made equal."""
    names: list[str] = []
    for header in headers:
        ends = (f"_{number}" if number > 1 else "" for number in count(1))
        cut = (header.encode()[: _NAME_BYTES - len(e)].decode(errors="ignore") + e for e in ends)
        names.append(next(name for name in cut if name not in (*names, *_SYSTEM_COLUMNS)))
    return names


def _server_type(kind: DuckDBPyType) -> str:
    if kind.id == "decimal":
        return str(kind).replace("DECIMAL", "numeric")
    return _NATIVE.get(kind.id) or _CONVERTED.get(kind.id, "text")


def _sent(cell: str, kind: DuckDBPyType) -> str:
    """PostgreSQL's text has no room for a NUL."""
    if kind.id in _NATIVE:
        return cell
    text = f"{as_flat(cell, kind)}::VARCHAR"
    if _server_type(kind).startswith(("date", "timestamp")):
        return f"regexp_replace({text}, {_BEFORE_CHRIST})"
    return f"if(contains({text}, chr(0)), replace({text}, chr(0), chr(65533)), {text})"
