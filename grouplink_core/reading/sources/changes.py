"""Whether a source is there, and whether what lies outside its local files has changed."""

from pathlib import Path

from grouplink_core.config import InputSettings
from grouplink_core.reading.formats.kinds import kind_of
from grouplink_core.reading.formats.postgres import check_table, table_digest
from grouplink_core.reading.formats.stores import chosen_table, rows_digest
from grouplink_core.reading.sources.listing import bucket_files, local_files, source_files
from grouplink_core.storage.buckets import open_storage
from grouplink_core.storage.urls import Bucket, Server, Source, Target, parts_of


def check_source(source: Source, settings: InputSettings) -> None:
    """Refuse a source that is missing or cannot be reached, without reading it."""
    for part in parts_of(source):
        if isinstance(part, Server):
            check_table(part, settings.table)
        elif isinstance(part, Bucket):
            _objects(part)
        elif isinstance(part, Path):
            local_files(part)


def outside_marks(source: Source, settings: InputSettings) -> list[object]:
    """JSON values that change with a server's table, a bucket's objects or a view's rows."""
    marks: list[object] = []
    for part in parts_of(source):
        if isinstance(part, Server):
            marks.append(table_digest(part, settings.table))
        elif isinstance(part, Bucket):
            marks.append(_objects(part))
        elif isinstance(part, Path) and settings.table:
            databases = [file for file in local_files(part) if kind_of(file) == "DuckDB"]
            marks += filter(
                None, (rows_digest(file, settings.table, of_view=True) for file in databases)
            )
    return marks


def table_marks(file: Path, settings: InputSettings) -> list[object] | None:
    """What stands for a DuckDB file's bytes, which any other table changes, our output included."""
    if settings.table and kind_of(file) == "DuckDB":
        return [rows_digest(file, settings.table, of_view=False)]
    return None


def _objects(address: Bucket) -> object:
    with open_storage(address) as (system, path):
        found = bucket_files(address, system, path)
    # A listing may give times more exactly than a question about one object does.
    return [(name, info.size, (info.mtime_ns or 0) // 10**9) for name, info in found.items()]


def is_read_from(source: Source, settings: InputSettings, out: Target, table: str) -> bool:
    """Whether writing this table of a database would replace the one that is read."""
    if isinstance(out, Server) and source == out:
        schema, name = check_table(out, settings.table)
    elif isinstance(out, Path) and out.exists() and any(map(out.samefile, source_files(source))):
        schema, name = chosen_table(out, settings.table)
    else:
        return False
    return table.lower() in (name.lower(), f"{schema}.{name}".lower())
