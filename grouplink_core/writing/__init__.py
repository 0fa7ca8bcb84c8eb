"""Writing the result."""

from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.database import quote
from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Layout

OURS = ("record_id", "group_id", "group_name", "group_size", "role", "similarity")


def output_query(db: DuckDBPyConnection) -> str:
    own = [
        f"{c.stored} AS {quote('input_' + c.name if c.name in OURS else c.name)}"
        for c in Layout.load(db).columns
        if not c.derived
    ]
    ours = [f"groups.{name}" for name in OURS]
    return f"SELECT {', '.join(ours + own)} FROM records JOIN groups USING (rec) ORDER BY rec"


def check_output(out: Path, inputs: Iterable[Path]) -> None:
    if any(out.resolve() == path.resolve() for path in inputs):
        raise GrouplinkError(f"{out} is an input of this run. Name another file.")


def write_output(db: DuckDBPyConnection, out: Path) -> None:
    form = "parquet" if out.suffix == ".parquet" else "csv"
    db.execute(f"COPY ({output_query(db)}) TO $1 (FORMAT {form})", [str(out)])
