"""Parquet files and DuckDB databases, which DuckDB reads by itself."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.database import literal_path, quote
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.columns import listed
from grouplink_core.reading.formats.table import Loaded, Request, load_query, refusing


def load_parquet(db: DuckDBPyConnection, path: Path, files: list[Path], request: Request) -> Loaded:
    # Folders such as country=GB hold a column, but only those below the one that was named.
    named = next(folder for folder in (path, *path.parents) if folder.is_dir())
    below = [file.relative_to(named).parts for file in files]
    is_partitioned = all(any("=" in folder for folder in parts[:-1]) for parts in below)
    source = f"""read_parquet($1, union_by_name = {len(files) > 1},
        hive_partitioning = {is_partitioned}, hive_types_autocast = false)"""
    with refusing(path, "Parquet"):
        loaded = load_query(db, str(path), request.table, source, [list(map(literal_path, files))])
    if len(files) > 1:
        loaded.notes.append(f"Read {len(files):,} Parquet files, in the order of their names.")
    return loaded


def load_database(db: DuckDBPyConnection, path: Path, request: Request) -> Loaded:
    literal = str(path.absolute()).replace("'", "''")  # ATTACH takes no bound values
    with refusing(path, "a DuckDB database"):
        db.execute(f"ATTACH '{literal}' AS users_file (TYPE duckdb, READ_ONLY)")
        try:
            source = _choose_table(db, path, request.settings.table)
            return load_query(db, str(path), request.table, source)
        finally:
            db.execute("DETACH users_file")


def _choose_table(db: DuckDBPyConnection, path: Path, wanted: str | None) -> str:
    """Views are left out: one could read any other file, whose changes we would never see."""
    rows = db.execute(
        """SELECT schema_name, table_name FROM duckdb_tables()
        WHERE database_name = 'users_file' ORDER BY ALL"""
    ).fetchall()
    tables = {
        f"{s}.{t}".removeprefix("main."): f"users_file.{quote(s)}.{quote(t)}" for s, t in rows
    }
    chosen = [n for n in tables if not wanted or n.lower() == wanted.lower().removeprefix("main.")]
    if len(chosen) == 1:
        return tables[chosen[0]]
    if not tables:
        raise GrouplinkError(f"{path} has no table. Store the rows in one: a view is not read.")
    problem = f"no table {wanted!r}" if wanted else "several tables"
    raise GrouplinkError(
        f"{path} has {problem}. Name one of {listed(list(tables))} in a configuration "
        f"(--config FILE):\n  input:\n    table: {next(iter(tables))!r}"
    )
