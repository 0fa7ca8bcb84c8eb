"""The columns of what we write."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.layout import Layout
from grouplink_core.schemas import DETAIL_COLUMNS, OUR_COLUMNS
from grouplink_core.sql.database import column_types, quote

Convert = Callable[[str, DuckDBPyType], str]
"""Gives the SQL for a cell in the format that is being written."""
_SOURCES = """SELECT file.name AS source, file.start FROM layout,
    unnest(from_json(json -> 'sources', '[{"name": "VARCHAR", "start": "BIGINT"}]')) AS _(file)"""


def our_columns(*, details: bool) -> tuple[str, ...]:
    return (*OUR_COLUMNS, *DETAIL_COLUMNS) if details else OUR_COLUMNS


def output_names(headers: list[str], *, details: bool = False) -> list[str]:
    """The input's headers, with `input_` before any that is one of ours."""
    ours = our_columns(details=details)
    taken = {name.lower() for name in (*ours, *headers)}
    names = []
    for name in headers:
        if name.lower() in ours:
            while name.lower() in taken:
                name = f"input_{name}"
            taken.add(name.lower())
        names.append(name)
    return names


def results_query(columns: Iterable[str], *, details: bool) -> str:
    """These of our columns and of `records`, for each record. Details need `site_ids` filled.

    `records` is in order. A join by key would lose that, and to sort again is to copy all of it.
    """
    joins = f"LEFT JOIN site_ids USING (rec) ASOF LEFT JOIN ({_SOURCES}) ON rec >= start" * details
    cells = {
        "record_id": "if(records.rec = ours.rec, records.record_id, error('order')) AS record_id",
        "group_sites": "if(site_id IS NULL, NULL, coalesce(group_sites, 1)) AS group_sites",
    }
    return f"""
        SELECT {", ".join(cells.get(column, column) for column in columns)}
        FROM records POSITIONAL JOIN (FROM groups {joins} ORDER BY rec) AS ours"""


def output_query(db: DuckDBPyConnection, convert: Convert, *, details: bool = False) -> str:
    cells = _own_cells(db, convert, details=details)
    return results_query([*our_columns(details=details), *cells], details=details)


def _own_cells(db: DuckDBPyConnection, convert: Convert, *, details: bool) -> list[str]:
    own = [column for column in Layout.load(db).columns if not column.derived]
    types = column_types(db, "records")
    names = output_names([column.name for column in own], details=details)
    return [
        f"{convert(column.stored, types[column.stored])} AS {quote(name)}"
        for column, name in zip(own, names, strict=True)
    ]


def input_columns(db: DuckDBPyConnection, *, details: bool) -> dict[str, DuckDBPyType]:
    """The input's columns as the output will have them, which is known before any linking."""
    cells = ", ".join(_own_cells(db, as_stored, details=details))
    return column_types(db, f"(SELECT {cells} FROM records)")


def details_query(db: DuckDBPyConnection, convert: Convert) -> str:
    return results_query(["record_id", *DETAIL_COLUMNS], details=True)


def chains_query(db: DuckDBPyConnection, convert: Convert) -> str:
    types = column_types(db, "chains").items()
    cells = [f"{convert(name, kind)} AS {name}" for name, kind in types]
    return f"SELECT {', '.join(cells)} FROM chains"


@dataclass(frozen=True)
class Contents:
    """One of the tables that we write."""

    title: str
    rows_of: str
    """The working table that has as many rows."""
    query: Callable[[DuckDBPyConnection, Convert], str]


GROUPS = Contents("groups", "records", output_query)
DETAILED_GROUPS = Contents("groups", "records", partial(output_query, details=True))
DETAILS = Contents("details", "records", details_query)
CHAINS = Contents("chains", "chains", chains_query)


def as_stored(cell: str, kind: DuckDBPyType) -> str:
    return cell


def as_flat(cell: str, kind: DuckDBPyType) -> str:
    """Lists and structs become JSON, which any program can read back."""
    return f"to_json({cell})::VARCHAR" if kind.id in ("list", "array", "struct", "map") else cell
