"""Parquet files, which DuckDB reads by itself."""

from pathlib import Path
from urllib.parse import unquote

from duckdb import DuckDBPyConnection

from grouplink_core.reading.formats.table import FileRows, Loaded, Request, named, refusing
from grouplink_core.sql.database import column_types, literal, literal_path

_FILES = """SELECT num_rows, names FROM parquet_file_metadata($1) WITH ORDINALITY JOIN
    (SELECT file_name, list(lower(name)) AS names FROM parquet_schema($1) GROUP BY file_name)
    USING (file_name) ORDER BY ordinality"""


def load_parquet(
    db: DuckDBPyConnection, origin: str, files: dict[Path, str], request: Request
) -> Loaded:
    """`files` gives each one's path below the folder that was named."""
    paths = [literal_path(file) for file in files]
    source = f"""read_parquet([{", ".join(map(literal, paths))}], hive_partitioning = false,
        union_by_name = {len(files) > 1})"""
    with refusing(origin, "Parquet"):
        own = list(column_types(db, source))
        cells = {header: f"c{place}" for place, header in enumerate(own)}
        source += f" AS source({', '.join(cells.values())})"
        if folders := _folder_columns(list(files.values())):
            cells |= folders
            shown = ", ".join(f"{cell} AS c{place}" for place, cell in enumerate(cells.values()))
            source = f"(SELECT {shown}, file_index, file_row_number FROM {source})"
        loaded = Loaded(origin, named(origin, list(cells)))
        if not (request.workers and request.workers(request.table, source, list(files))):
            query = f"SELECT {', '.join(loaded.headers)} FROM {source}"
            db.execute(f"CREATE OR REPLACE TABLE {request.table} AS {query}")
        about = db.execute(_FILES, [paths]).fetchall()
    for name, (rows, names) in zip(files.values(), about, strict=True):
        headers = (h for h in loaded.headers.values() if h.lower() in names or h in folders)
        loaded.files.append(FileRows(name, rows, frozenset(headers)))
    return loaded


def _folder_columns(names: list[str]) -> dict[str, str]:
    """SQL for the columns that folders such as country=GB hold.

    DuckDB would take them from the folders above the named one too.
    """
    folders = [dict(f.split("=", 1) for f in name.split("/")[:-1] if "=" in f) for name in names]
    columns = {}
    for key in sorted(set(folders[0]).intersection(*folders)):
        values = ", ".join(literal(unquote(found[key])) for found in folders)
        columns[key] = f"nullif([{values}][file_index::BIGINT + 1], '__HIVE_DEFAULT_PARTITION__')"
    return columns
