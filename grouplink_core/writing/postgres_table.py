"""The output as a table in PostgreSQL.

Our table is made once. Later runs change its rows, by their first column, and add columns. So all
that the user has added stays, and so do the old rows for a reader who is in the middle of them.
"""

import json
from collections.abc import Iterable, Mapping
from itertools import count
from typing import Any

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import column_types, literal, quote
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
_OUR_COLUMNS = " Its columns: "
"""In the table's comment, before those that we have written. Earlier releases listed none."""
_FOUND = """
    SELECT coalesce(obj_description(oid, 'pg_class'), ''), relkind = 'r',
        pg_has_role(relowner, 'USAGE'),
        NOT row_security_active(oid) AND (
            SELECT bool_and(has_table_privilege(oid, needed))
            FROM unnest('{SELECT, INSERT, UPDATE, DELETE}'::text[]) AS needed)
    FROM pg_class WHERE oid = to_regclass($1)"""


def check_table(server: Server, name: str, kinds: Mapping[str, DuckDBPyType]) -> None:
    """Refuse a table that could not be made, or take these columns."""
    with transaction(server, "written") as cursor:
        cursor.execute("SAVEPOINT trial")
        cursor.execute(f"CREATE TEMP TABLE {_STAGE} ()")
        _prepare(cursor, server, name, _columns(kinds))
        cursor.execute("ROLLBACK TO SAVEPOINT trial")


def write_table(db: DuckDBPyConnection, query: str, server: Server, name: str) -> None:
    """Stream the rows to a temporary table, and make ours the same, all in one transaction."""
    kinds = column_types(db, f"({query})")
    columns = _columns(kinds)
    sent = [f"{_sent(quote(n), kind)} AS c{place}" for place, (n, kind) in enumerate(kinds.items())]
    with transaction(server, "written") as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
        rows = db.sql(f"SELECT {', '.join(sent)} FROM ({query})").to_arrow_reader(_BATCH_ROWS)
        cursor.adbc_ingest(_STAGE, rows, mode="create", temporary=True)
        cursor.execute(f"ANALYZE pg_temp.{_STAGE} (c0)")
        table, ours = _prepare(cursor, server, name, columns)
        places = {column: f"staged.c{place}" for place, column in enumerate(columns)}
        new = ", ".join(f"{places.get(column, 'NULL')}::{kind}" for column, kind in ours.items())
        old = ", ".join(f"kept.{quote(column)}" for column in ours)
        names, stage = ", ".join(map(quote, ours)), f"pg_temp.{_STAGE} staged"
        same = f"kept.{quote(next(iter(columns)))} = staged.c0"
        for statement in (
            f"DELETE FROM ONLY {table} kept WHERE NOT EXISTS (SELECT FROM {stage} WHERE {same})",
            f"""UPDATE ONLY {table} kept SET ({names}) = ({new}) FROM {stage}
            WHERE {same} AND ({old}) IS DISTINCT FROM ({new})""",
            f"""INSERT INTO {table} ({names}) SELECT {new} FROM {stage}
            WHERE NOT EXISTS (SELECT FROM ONLY {table} kept WHERE {same})""",
        ):
            cursor.execute(statement)


def _prepare(
    cursor: Any, server: Server, name: str, columns: dict[str, str]
) -> tuple[str, dict[str, str]]:
    """Give the table these columns. Returns its name as SQL, and the types of all that are ours."""
    schema, bare = split_name(name)
    if max(len(schema.encode()), len(bare.encode())) > _NAME_BYTES:
        raise GrouplinkError(f"{name!r} is past PostgreSQL's limit of {_NAME_BYTES} bytes.")
    schema = schema or ask(cursor, "SELECT coalesce(current_schema()::text, 'public')")[0][0]
    table = f"{quote(schema)}.{quote(bare)}"
    # Runs that write one table take turns, also when it is yet to be made.
    ask(cursor, "SELECT 1 FROM pg_advisory_xact_lock(hashtext($1))", bare)
    if not ask(cursor, _FOUND, table):
        cursor.execute(f"CREATE TABLE {table} ()")
        cursor.execute(f"COMMENT ON TABLE {table} IS '{MARK}'")
    [(comment, is_table, is_owner, may_write)] = ask(cursor, _FOUND, table)
    mark, _, listed = comment.partition(_OUR_COLUMNS)
    if mark != MARK or not is_table:
        raise not_ours(server, name)
    if not may_write:
        raise GrouplinkError(
            f"{server}: this user may not change every row of {name!r}. It needs SELECT, INSERT, "
            "UPDATE and DELETE, and to be exempt from the table's row security."
        )
    present = dict(columns_of(cursor, table))
    ours = {c: present[c] for c in (json.loads(listed) if listed else columns) if c in present}
    for column, kind in columns.items():
        if column not in present:
            cursor.execute(f"ALTER TABLE {table} ADD COLUMN {quote(column)} {kind}")
            ours[column] = kind
        elif column not in ours:
            raise GrouplinkError(
                f"{server}: you have added a column {column!r} to {name!r}, and the input now has "
                "one too. Rename one of them."
            )
        elif ours[column] not in (kind, "text"):
            raise GrouplinkError(
                f"{server}: the column {column!r} of {name!r} is {ours[column]}, but the input's "
                f"is {kind}. Alter it to that type or to text, or give another --output-table."
            )
    if is_owner:
        noted = MARK + _OUR_COLUMNS + json.dumps(list(ours))
        cursor.execute(f"COMMENT ON TABLE {table} IS {literal(noted)}")
    return table, ours


def _columns(kinds: Mapping[str, DuckDBPyType]) -> dict[str, str]:
    return dict(zip(_short_names(kinds), map(_server_type, kinds.values()), strict=True))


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
