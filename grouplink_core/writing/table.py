"""The columns of what we write."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.layout import Layout
from grouplink_core.schemas import DETAIL_COLUMNS, OUR_COLUMNS
from grouplink_core.sql.database import column_types, quote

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


def output_query(db: DuckDBPyConnection, *, details: bool = False) -> str:
    return results_query([*our_columns(details=details), *_own_cells(db, details)], details=details)


def _own_cells(db: DuckDBPyConnection, details: bool) -> list[str]:
    own = [column for column in Layout.load(db).columns if not column.derived]
    names = output_names([column.name for column in own], details=details)
    return [f"{column.stored} AS {quote(name)}" for column, name in zip(own, names, strict=True)]


def input_columns(db: DuckDBPyConnection, *, details: bool) -> dict[str, DuckDBPyType]:
    """The input's columns as the output will have them, which is known before any linking."""
    return column_types(db, f"(SELECT {', '.join(_own_cells(db, details))} FROM records)")


@dataclass(frozen=True)
class Contents:
    """One of the tables that we write."""

    title: str
    """Its name in a database, a workbook or a bucket's folder."""
    rows_of: str
    """The working table that has as many rows."""
    query: Callable[[DuckDBPyConnection], str]


_DETAILS = results_query(["record_id", *DETAIL_COLUMNS], details=True)
GROUPS = Contents("groups", "records", output_query)
DETAILED_GROUPS = Contents("groups", "records", partial(output_query, details=True))
DETAILS = Contents("details", "records", lambda _: _DETAILS)
CHAINS = Contents("chains", "chains", lambda _: "FROM chains")


def as_flat(cell: str, kind: DuckDBPyType) -> str:
    """Lists and structs become JSON, which any program can read back."""
    return f"to_json({cell})::VARCHAR" if kind.id in ("list", "array", "struct", "map") else cell
