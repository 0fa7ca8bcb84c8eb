"""Reading any source into one table, by the reader of its format.

The readers that need a large library are imported when they are needed.
"""

from contextlib import ExitStack
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError, renamed, renaming
from grouplink_core.reading import limits
from grouplink_core.reading.formats.arrow import read_feather
from grouplink_core.reading.formats.delimited import open_delimited
from grouplink_core.reading.formats.documents import read_documents
from grouplink_core.reading.formats.grid import Grid
from grouplink_core.reading.formats.joining import Joiner
from grouplink_core.reading.formats.kinds import kind_of
from grouplink_core.reading.formats.maps import read_map
from grouplink_core.reading.formats.parquet import load_parquet
from grouplink_core.reading.formats.postgres import load_table
from grouplink_core.reading.formats.stores import read_database
from grouplink_core.reading.formats.table import Batches, Loaded, Request
from grouplink_core.reading.sources.fetching import Fetcher, Files
from grouplink_core.reading.text import as_text
from grouplink_core.storage.urls import Server, Source


def load_file(db: DuckDBPyConnection, source: object, request: Request) -> Loaded:
    """Replace the requested table with the rows of a source or a frame."""
    if not isinstance(source, Source):
        from grouplink_core.reading.formats.frames import load_frame

        return load_frame(db, source, request)
    if isinstance(source, Server):
        return load_table(db, source, request)
    with ExitStack() as stack:
        fetcher = Fetcher(stack)
        with renaming(fetcher.names):
            files = fetcher.fetch(source, request.settings.table)
            loaded = _load_files(db, source, files, request)
    if len(set(files.values())) < len(files):  # such as may/shops.csv and june/shops.csv
        paths = (renamed(str(path), fetcher.names) for path in files)
        loaded.files = [f._replace(name=next(paths)) for f in loaded.files]
    loaded.origin = renamed(loaded.origin, fetcher.names)
    return loaded


def _load_files(db: DuckDBPyConnection, source: Source, files: Files, request: Request) -> Loaded:
    origin = str(source if len(files) > 1 else next(iter(files)))
    kinds = {kind_of(file): file for file in reversed(files)}
    if len(kinds) > 1:
        (kind, file), (other_kind, other), *_ = sorted(kinds.items(), key=lambda pair: pair[1])
        raise GrouplinkError(
            f"{source} holds files of several formats: {file.name} is {kind}, and {other.name} is "
            f"{other_kind}. Name files of one format, or a pattern such as '*{file.suffix}'."
        )
    if "Parquet" in kinds:
        return load_parquet(db, origin, files, request)
    if len(files) > limits.FILES:
        raise GrouplinkError(
            f"{origin} is {len(files):,} files, past the limit of {limits.FILES:,}. "
            "Join them, or export them as Parquet."
        )
    [kind] = kinds
    joiner = Joiner(db, request.table, origin)
    for path, name in files.items():
        loaded = Loaded(str(path))
        joiner.add(name, loaded, _read(db, kind, path, request, loaded))
    return joiner.finish()


def _read(db: DuckDBPyConnection, kind: str, path: Path, request: Request, file: Loaded) -> Batches:
    match kind:
        case "DuckDB":
            return read_database(db, path, request, file)
        case "Feather":
            return read_feather(path, file)
        case "map":
            return read_map(db, path, request, file)
        case "JSON":
            return read_documents(as_text(path, request.settings.encoding), request, file)
    return _grid(kind, path, request).batches(file)


def open_grid(path: Path, request: Request) -> Grid | None:
    """The numbered rows of a text file or a workbook, without a database. None for the others."""
    kind = kind_of(path) if path.is_file() else ""
    return _grid(kind, path, request) if kind in ("workbook", "delimited") else None


def _grid(kind: str, path: Path, request: Request) -> Grid:
    if kind == "delimited":
        return open_delimited(as_text(path, request.settings.encoding), request)
    from grouplink_core.reading.formats.workbook import open_workbook

    return open_workbook(path, request)
