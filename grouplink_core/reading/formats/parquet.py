"""Parquet files, which DuckDB reads by itself."""

import tempfile
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.table import Loaded, Request, headers_of, load_query, refusing
from grouplink_core.sql.database import literal, literal_path

_DAY = 86_400_000
_FIRST, _LAST = -2_440_588 * _DAY, (2**63 - 1) // 1000 - _DAY
"""The milliseconds of the first Julian day, and of the last that DuckDB can count to."""


def load_parquet(
    db: DuckDBPyConnection, origin: object, files: dict[Path, str], request: Request
) -> Loaded:
    """`files` gives each one's path below the folder that was named."""
    try:
        return _load(db, origin, files, request)
    except GrouplinkError as error:
        if "Int96 timestamp is out of range" not in str(error):
            raise
    with tempfile.TemporaryDirectory(prefix="grouplink-") as folder:
        copies = {Path(folder, str(n), below): below for n, below in enumerate(files.values())}
        emptied = sum(map(_copy_without_int96, files, copies))
        loaded = _load(db, origin, copies, request)
    loaded.notes.append(f"Dates beyond any calendar, which were left empty: {emptied:,}.")
    return loaded


def _load(
    db: DuckDBPyConnection, origin: object, files: dict[Path, str], request: Request
) -> Loaded:
    # Folders such as country=GB hold a column, but only those below the one that was named.
    is_partitioned = all("=" in below.rpartition("/")[0] for below in files.values())
    paths = ", ".join(literal(literal_path(file)) for file in files)
    source = f"""read_parquet([{paths}], union_by_name = {len(files) > 1},
        hive_partitioning = {is_partitioned}, hive_types_autocast = false)"""
    with refusing(origin, "Parquet"):
        loaded = _read_by_workers(db, str(origin), source, list(files), request)
        loaded = loaded or load_query(db, str(origin), request.table, source)
    if len(files) > 1:
        loaded.notes.append(f"Read {len(files):,} Parquet files as one table.")
    return loaded


def _read_by_workers(
    db: DuckDBPyConnection, origin: str, source: str, files: list[Path], request: Request
) -> Loaded | None:
    if not request.workers:
        return None
    headers = headers_of(db, origin, source)
    is_read = request.workers(request.table, f"{source} AS source({', '.join(headers)})", files)
    return Loaded(origin, headers) if is_read else None


def _copy_without_int96(path: Path, copy: Path) -> int:
    """Spark's old timestamps overflow at the ends of time. Gives the number that did."""
    import pyarrow as pa
    import pyarrow.compute as pc
    import pyarrow.parquet as pq

    copy.parent.mkdir(parents=True)
    emptied = 0
    with (
        refusing(path, "Parquet", pa.ArrowException, OSError),
        pq.ParquetFile(path, coerce_int96_timestamp_unit="us") as exact,
        pq.ParquetFile(path, coerce_int96_timestamp_unit="ms") as rough,  # which cannot overflow
        pq.ParquetWriter(copy, exact.schema_arrow) as writer,
    ):
        dates = [column.path for column in exact.schema if column.physical_type == "INT96"]
        if not set(dates) <= set(exact.schema_arrow.names):
            raise GrouplinkError(
                f"{path} has a date beyond any calendar, and INT96 dates inside a list or a "
                "struct. Write it again with Spark's outputTimestampType set to TIMESTAMP_MICROS."
            )
        for group in range(exact.num_row_groups):
            rows, coarse = exact.read_row_group(group), rough.read_row_group(group, dates)
            for name in dates:
                times = coarse[name].cast(pa.int64())
                is_beyond = pc.or_(pc.less(times, _FIRST), pc.greater(times, _LAST))
                emptied += pc.sum(is_beyond).as_py() or 0
                place = rows.schema.get_field_index(name)
                rows = rows.set_column(place, name, pc.if_else(is_beyond, None, rows[name]))
            writer.write_table(rows)
    return emptied
