"""The columns of the output."""

from collections.abc import Callable

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.database import column_types, quote
from grouplink_core.layout import Layout
from grouplink_core.schemas import OUR_COLUMNS


def output_names(headers: list[str]) -> list[str]:
    """The input's headers, with `input_` before any that is one of ours."""
    taken = {name.lower() for name in (*OUR_COLUMNS, *headers)}
    names = []
    for name in headers:
        if name.lower() in OUR_COLUMNS:
            while name.lower() in taken:
                name = f"input_{name}"
            taken.add(name.lower())
        names.append(name)
    return names


def output_query(db: DuckDBPyConnection, convert: Callable[[str, DuckDBPyType], str]) -> str:
    """`convert` gives the SQL for one of the input's cells in the format that is being written."""
    own = [column for column in Layout.load(db).columns if not column.derived]
    types = column_types(db, "records")
    cells = [
        f"{convert(column.stored, types[column.stored])} AS {quote(name)}"
        for column, name in zip(own, output_names([column.name for column in own]), strict=True)
    ]
    # Most records are alone, so the side of the join that is held in memory stays small.
    return f"""
        SELECT records.record_id, group_id, group_name, coalesce(group_size, 1) AS group_size,
            coalesce(role, 'alone') AS role, similarity, {", ".join(cells)}
        FROM records LEFT JOIN (FROM groups WHERE group_id NOT NULL) AS grouped USING (rec)
        ORDER BY records.rec"""


def as_stored(cell: str, kind: DuckDBPyType) -> str:
    return cell


def as_flat(cell: str, kind: DuckDBPyType) -> str:
    """Lists and structs become JSON, which any program can read back."""
    return f"to_json({cell})::VARCHAR" if kind.id in ("list", "array", "struct", "map") else cell
