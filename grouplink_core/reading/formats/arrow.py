"""Arrow's batches of rows, from memory, a Feather file, a map file or a database."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.table import Batches, Loaded, named, refusing


def read_feather(path: Path, file: Loaded) -> Batches:
    """Arrow's file or stream format."""
    with refusing(path, "Feather", pa.ArrowException, OSError), pa.OSFile(str(path)) as data:
        is_file = data.read(6) == b"ARROW1"
        data.seek(0)
        if is_file:
            whole = pa.ipc.open_file(data)
            schema, batches = whole.schema, map(whole.get_batch, range(whole.num_record_batches))
        else:
            batches = pa.ipc.open_stream(data)
            schema = batches.schema
        # Arrow trusts a file's offsets, and a damaged one would crash the process.
        yield from read_arrow(schema, (b.validate(full=True) or b for b in batches), file)


def read_arrow(schema: pa.Schema, batches: Iterable[Any], file: Loaded) -> Iterator[pa.Table]:
    file.headers = named(file.origin, schema.names)
    if not file.headers:
        raise GrouplinkError(f"{file.origin} has no columns. It needs at least one with names.")
    readable = pa.schema(zip(file.headers, map(_readable, schema.types), strict=True))
    yield readable.empty_table()
    for batch in batches:
        yield pa.table(list(map(_as, batch.columns, readable.types)), schema=readable)


def _readable(kind: Any) -> Any:
    """The type as which DuckDB gets a column: text, if it has nothing nearer."""
    if isinstance(kind, pa.BaseExtensionType):
        return kind if kind.extension_name == "arrow.uuid" else _readable(kind.storage_type)
    if pa.types.is_dictionary(kind):
        return _readable(kind.value_type)
    return kind if is_portable(kind) else pa.large_string()


def _as(column: Any, kind: Any) -> Any:
    try:
        return column.cast(kind)
    except pa.ArrowNotImplementedError:
        return pa.array([v if v is None else str(v) for v in column.to_pylist()], kind)


def is_portable(kind: Any) -> bool:
    """Whether DuckDB has a type for one of Arrow's."""
    if isinstance(kind, pa.StructType | pa.ListType | pa.LargeListType):
        fields = [kind.field(place).type for place in range(kind.num_fields)]
        return bool(fields) and all(pa.types.is_null(f) or is_portable(f) for f in fields)
    is_odd = isinstance(kind, pa.BaseExtensionType | pa.Decimal256Type)
    return not is_odd and kind not in (pa.null(), pa.float16())
