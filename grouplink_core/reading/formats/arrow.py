"""Arrow's streams of rows, from memory, a Feather file, a map file or a database."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.table import Loaded, Request, named, refusing

FEATHER_MARK = b"ARROW1"


def load_feather(db: DuckDBPyConnection, path: Path, request: Request) -> Loaded:
    """Arrow's file or stream format, one batch in memory at a time."""
    with refusing(path, "Feather", pa.ArrowException, OSError), pa.OSFile(str(path)) as file:
        is_file = file.read(len(FEATHER_MARK)) == FEATHER_MARK
        file.seek(0)
        if is_file:
            whole = pa.ipc.open_file(file)
            schema, batches = whole.schema, map(whole.get_batch, range(whole.num_record_batches))
        else:
            batches = pa.ipc.open_stream(file)
            schema = batches.schema
        reader = pa.RecordBatchReader.from_batches(schema, _validated(batches))
        return load_arrow(db, str(path), request.table, reader)


def _validated(batches: Any) -> Iterator[Any]:
    """Arrow trusts a file's offsets, and a damaged one would crash the process."""
    for batch in batches:
        batch.validate(full=True)
        yield batch


def load_arrow(db: DuckDBPyConnection, origin: str, table: str, reader: Any) -> Loaded:
    """Copy a `RecordBatchReader`. What its source raises is raised as it is."""
    headers = named(origin, reader.schema.names)
    if not headers:
        raise GrouplinkError(f"{origin} has no columns. It needs at least one with names.")
    schema = pa.schema(zip(headers, map(_readable, reader.schema.types), strict=True))
    failures: list[BaseException] = []

    def batches() -> Iterator[Any]:
        try:
            for batch in reader:
                yield pa.record_batch(list(map(_as, batch.columns, schema.types)), schema=schema)
        except Exception as error:  # DuckDB would wrap it in a text with a traceback
            failures.append(error)

    db.register("users_rows", pa.RecordBatchReader.from_batches(schema, batches()))
    try:
        db.execute(f"CREATE OR REPLACE TABLE {table} AS FROM users_rows")
    finally:
        db.unregister("users_rows")
    if failures:
        raise failures[0]
    return Loaded(origin, headers)


def _readable(kind: Any) -> Any:
    """The type as which DuckDB gets a column: text, if it has nothing nearer."""
    if isinstance(kind, pa.BaseExtensionType):
        return kind if kind.extension_name == "arrow.uuid" else _readable(kind.storage_type)
    if pa.types.is_dictionary(kind):
        return _readable(kind.value_type)
    return kind if is_portable(kind) else pa.large_string()


def _as(column: Any, kind: Any) -> Any:
    if column.type == kind:
        return column
    if isinstance(column, pa.ExtensionArray):
        return _as(column.storage, kind)
    try:
        return column.cast(kind)
    except pa.ArrowNotImplementedError:
        values = column.to_pylist()
        is_text = kind == pa.large_string()
        return pa.array([str(v) if is_text and v is not None else v for v in values], kind)


def is_portable(kind: Any) -> bool:
    """Whether DuckDB has a type for one of Arrow's."""
    types = pa.types
    if (
        types.is_struct(kind)
        or types.is_list(kind)
        or types.is_large_list(kind)
        or types.is_map(kind)
    ):
        fields = [kind.field(place).type for place in range(kind.num_fields)]
        return bool(fields) and all(types.is_null(f) or is_portable(f) for f in fields)
    return not (
        isinstance(kind, pa.BaseExtensionType)
        or types.is_null(kind)
        or types.is_float16(kind)
        or types.is_decimal256(kind)
    )
