"""Reading lists of known brands: the Name Suggestion Index, a user's table or a chains table."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.reading.brands.entries import SCHEMA, BrandList
from grouplink_core.reading.brands.index import read_index
from grouplink_core.reading.brands.package import index_documents, package_files
from grouplink_core.reading.brands.tables import read_table
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.sql.database import copy_in


def brand_files(path: Path) -> list[Path]:
    """The files that a list is read from."""
    return list(package_files(path).values()) or source_files(path)


def read_brands(db: DuckDBPyConnection, sources: Sequence[object]) -> None:
    """Make the temporary tables `listed` and `listed_patterns` from paths and frames.

    Where two lists have one brand, the first table names it, and the index only if no table does.
    """
    lists = sorted((_read(db, source) for source in sources), key=lambda each: each.is_index)
    entries = [entry for each in lists for entry in each.entries]
    columns = [*zip(*entries, strict=True)] or [()] * len(SCHEMA)
    table = pa.table(dict(zip(SCHEMA.names, columns, strict=True)), SCHEMA)
    ranks = [rank for rank, each in enumerate(lists) for _ in each.entries]
    table = table.append_column("list", pa.array(ranks, pa.int32()))
    copy_in(db, "listed", table.append_column("entry", pa.array(range(len(ranks)), pa.int32())))
    patterns = sorted({pattern for each in lists for pattern in each.generic})
    copy_in(db, "listed_patterns", pa.table({"pattern": pa.array(patterns, pa.string())}))


def _read(db: DuckDBPyConnection, source: object) -> BrandList:
    if isinstance(source, Path) and (documents := index_documents(source)):
        return read_index(source, documents)
    return read_table(db, source)
