"""Lists of known brands: the Name Suggestion Index, a user's table or a chains table.

They are cleaned as the records are. The shipped brands are the index, read by this same code.
"""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.cleaning import clean_domains, cleaning_text
from grouplink_core.knowledge.lists.entries import SCHEMA, Entry
from grouplink_core.knowledge.lists.index import read_index
from grouplink_core.knowledge.lists.package import index_documents, package_files
from grouplink_core.knowledge.lists.tables import read_table
from grouplink_core.knowledge.sectors import sectors_of
from grouplink_core.knowledge.shipped import create_shipped_views
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.sql.database import copy_in, drop_temporary, run_script
from grouplink_core.text.spans import span_functions


def brand_files(path: Path) -> list[Path]:
    """The files that a list is read from."""
    return list(package_files(path).values()) or source_files(path)


def load_brands(db: DuckDBPyConnection, sources: Sequence[object]) -> None:
    """Replace the tables of the user's brands with what these paths and frames hold."""
    for table in schemas.BRAND_TABLES:
        table.create(db)
    if not sources:
        return
    read_brands(db, sources)
    create_shipped_views(db)
    with cleaning_text(db), span_functions(db):
        run_script(db, __package__, "cleaned.sql")
        # The websites go where the records' would, which is here a temporary table.
        db.execute(f"CREATE TEMP TABLE cleaned_values ({schemas.CLEANED_VALUES.columns}\n)")
        clean_domains(db)
        run_script(db, __package__, "formats.sql")
    drop_temporary(db)


def read_brands(db: DuckDBPyConnection, sources: Sequence[object]) -> None:
    """Make the temporary table `listed`. Tables come in their order, and the index after them."""
    lists = [_read(db, source) for source in sources]
    lists.sort(key=lambda entries: any(entry.kind == "index" for entry in entries[:1]))
    entries = [entry for each in lists for entry in each]
    table = pa.Table.from_pylist([entry._asdict() for entry in entries], SCHEMA)
    sectors = [sectors_of(entry.trades or "") for entry in entries]
    for name, numbers in {
        "entry": list(range(len(entries))),
        "list": [rank for rank, each in enumerate(lists) for _ in each],
        "sectors": [each.own for each in sectors],
        "near_sectors": [each.near for each in sectors],
    }.items():
        table = table.append_column(name, pa.array(numbers, pa.int64()))
    copy_in(db, "listed", table)


def _read(db: DuckDBPyConnection, source: object) -> list[Entry]:
    if isinstance(source, Path) and (documents := index_documents(source)):
        return read_index(source, documents)
    return read_table(db, source)
