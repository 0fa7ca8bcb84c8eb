"""Opening DuckDB and running SQL: the one place for settings, quoting and bound values."""

import glob
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.sql.interrupts import interruptible
from grouplink_core.storage.temporary import temporary_folder

# By default DuckDB looks up some 25,000 values of each column in each row group before it gives up
# on a dictionary. That, and Bloom filters, would be a quarter of the time of writing.
PARQUET_FORMAT = "FORMAT parquet, DICTIONARY_SIZE_LIMIT 2048, WRITE_BLOOM_FILTER false"


def connect(
    path: Path | None = None,
    *,
    memory_limit: str | None = None,
    spill: Path | None = None,
) -> DuckDBPyConnection:
    """Open a database file, or one in memory. It never downloads an extension."""
    settings: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "python_enable_replacements": False,
        "preserve_insertion_order": True,  # a record's number is the place where it was stored
        # Packing values for a sort or a grouping costs more than their smaller size saves.
        # The search for plans that repeat takes a tenth of a small run, and ours name theirs.
        "disabled_optimizers": "compressed_materialization,common_subplan",
    }
    if path is None:
        # Small inserts would set off a checkpoint, which rewrites every table and saves nothing.
        settings["checkpoint_threshold"] = "1000TB"
    if memory_limit:
        settings["memory_limit"] = memory_limit
    if spill:
        settings["temp_directory"] = str(spill)
    db = duckdb.connect(str(path or ":memory:"), config=settings)
    db.execute("SET enable_progress_bar = false")
    # hash() gives templated strings the same number, so whatever identifies is half an MD5. This
    # is md5_number_lower() at a quarter of its cost.
    db.execute("CREATE TEMP MACRO key_of(text) AS (md5_number(text) >> 64)::UBIGINT")
    db.execute("CREATE TEMP MACRO key_of_value(kind, value) AS key_of(kind || ':' || value)")
    return db


@contextmanager
def scratch_database(memory_bytes: int | None) -> Iterator[DuckDBPyConnection]:
    """A database in memory, which spills to a temporary folder."""
    limit = f"{memory_bytes}B" if memory_bytes else None
    with (
        temporary_folder() as spill,
        connect(memory_limit=limit, spill=spill) as db,
        interruptible(db),
    ):
        yield db


@contextmanager
def planned_without(db: DuckDBPyConnection, *optimizers: str) -> Iterator[None]:
    """Turn off these of DuckDB's optimizers too."""
    before = scalar(db, "SELECT current_setting('disabled_optimizers')")
    disabled = ",".join(filter(None, [before, *optimizers]))
    db.execute(f"SET disabled_optimizers = {literal(disabled)}")
    try:
        yield
    finally:
        # A failed transaction takes no statement, and has its own error.
        with suppress(duckdb.Error):
            db.execute(f"SET disabled_optimizers = {literal(before)}")


@contextmanager
def attached(db: DuckDBPyConnection, path: Path, *, read_only: bool) -> Iterator[str]:
    """Attach a user's database, and give its name: the file's own if possible, as views use it."""
    taken = db.execute(
        "SELECT lower(catalog_name), lower(schema_name) FROM information_schema.schemata"
    )
    name = path.name.partition(".")[0]
    if name.lower() in ("", *(each for names in taken.fetchall() for each in names)):
        name = "users_file"
    file = literal(str(path.absolute()))
    db.execute(f"ATTACH {file} AS {quote(name)} (TYPE duckdb, READ_ONLY {read_only})")
    try:
        yield name
    finally:
        db.execute(f"DETACH {quote(name)}")


def literal_path(path: Path) -> str:
    """DuckDB takes every path for a pattern, and would read `a1.csv` in place of `a[1].csv`."""
    return glob.escape(str(path.absolute()))


def column_types(db: DuckDBPyConnection, table: str) -> dict[str, DuckDBPyType]:
    return {name: kind for name, kind, *_ in db.execute(f"FROM {table} LIMIT 0").description}


def quote(identifier: str) -> str:
    """Make any text safe to use as the name of a column or a table."""
    return '"' + identifier.replace('"', '""') + '"'


def literal(text: str) -> str:
    """The same for a value, where none can be bound: in ATTACH and in views."""
    return "'" + text.replace("'", "''") + "'"


def run_script(
    db: DuckDBPyConnection, package: str | None, name: str, /, **values: object
) -> DuckDBPyConnection:
    """Run the statements of a package's SQL file, binding the `$names` that each one uses.

    The result of the last statement can be fetched from the connection that is returned.
    """
    for statement in db.extract_statements(script_text(package, name)):
        db.execute(statement, {key: values[key] for key in statement.named_parameters})
    return db


def script_text(package: str | None, name: str) -> str:
    assert package is not None
    return files(package).joinpath(name).read_text("utf-8")


def copy_in(db: DuckDBPyConnection, name: str, table: object) -> None:
    """Make a temporary table of an Arrow table."""
    db.register("incoming", table)
    db.execute(f"CREATE TEMP TABLE {name} AS FROM incoming")
    db.unregister("incoming")


def temporary_tables(db: DuckDBPyConnection) -> list[str]:
    found = db.execute("SELECT table_name FROM duckdb_tables() WHERE temporary").fetchall()
    return [name for (name,) in found]


def drop_temporary(db: DuckDBPyConnection) -> None:
    """Views go too: one whose table is gone would fail whoever looks at it."""
    views = db.execute("SELECT view_name FROM duckdb_views() WHERE temporary AND NOT internal")
    for (name,) in views.fetchall():
        db.execute(f"DROP VIEW temp.{quote(name)}")
    for name in temporary_tables(db):
        db.execute(f"DROP TABLE temp.{quote(name)}")


def scalar(db: DuckDBPyConnection, query: str, *values: object) -> Any:
    """The single value that a query gives."""
    [(value,)] = db.execute(query, list(values)).fetchall()
    return value
