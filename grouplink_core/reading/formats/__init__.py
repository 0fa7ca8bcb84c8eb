"""Reading any source into one table, by the reader of its format."""

from contextlib import ExitStack
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError, renamed, renaming
from grouplink_core.reading.formats.delimited import load_delimited, open_delimited
from grouplink_core.reading.formats.documents import load_documents
from grouplink_core.reading.formats.grid import Grid
from grouplink_core.reading.formats.joining import load_joined
from grouplink_core.reading.formats.kinds import kind_of
from grouplink_core.reading.formats.parquet import load_parquet
from grouplink_core.reading.formats.stores import load_database
from grouplink_core.reading.formats.table import Loaded, Request
from grouplink_core.reading.sources.fetching import Fetcher
from grouplink_core.reading.text import as_text
from grouplink_core.storage.urls import Server, Source


def load_file(db: DuckDBPyConnection, source: Source, request: Request) -> Loaded:
    """Replace the requested table with the rows of a source."""
    if isinstance(source, Server):
        from grouplink_core.reading.formats.postgres import load_table

        return load_table(db, source, request)
    with ExitStack() as stack:
        fetcher = Fetcher(stack)
        with renaming(fetcher.names):
            loaded = _load_files(db, source, fetcher.fetch(source, request.settings.table), request)
    loaded.origin = renamed(loaded.origin, fetcher.names)
    return loaded


def _load_files(
    db: DuckDBPyConnection, source: Source, files: dict[Path, str], request: Request
) -> Loaded:
    kinds = {kind_of(file): file for file in reversed(files)}
    if len(kinds) > 1:
        (kind, file), (other_kind, other), *_ = sorted(kinds.items(), key=lambda pair: pair[1])
        raise GrouplinkError(
            f"{source} holds files of several formats: {file.name} is {kind}, and {other.name} is "
            f"{other_kind}. Name files of one format, or a pattern such as '*{file.suffix}'."
        )
    if "Parquet" in kinds:
        return load_parquet(db, source, files, request)
    if len(files) > 1:
        return load_joined(db, str(source), list(files), _load_one, request)
    return _load_one(db, next(iter(files)), request)


def _load_one(db: DuckDBPyConnection, file: Path, request: Request) -> Loaded:
    """The readers that need a large library are imported when they are needed."""
    match kind_of(file):
        case "DuckDB":
            return load_database(db, file, request)
        case "workbook":
            from grouplink_core.reading.formats.workbook import load_workbook

            return load_workbook(db, file, request)
        case "Feather":
            from grouplink_core.reading.formats.arrow import load_feather

            return load_feather(db, file, request)
        case "map":
            from grouplink_core.reading.formats.maps import load_map

            return load_map(db, file, request)
        case "JSON":
            return load_documents(db, as_text(file, request.settings.encoding), request)
        case _:
            return load_delimited(db, as_text(file, request.settings.encoding), request)


def open_grid(path: Path, request: Request) -> Grid | None:
    """The numbered rows of a text file or a workbook, without a database. None for the others."""
    kind = kind_of(path) if path.is_file() else None
    if kind == "workbook":
        from grouplink_core.reading.formats.workbook import open_workbook

        return open_workbook(path, request)
    return open_delimited(as_text(path), request) if kind == "delimited" else None
