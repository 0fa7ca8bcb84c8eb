"""Reading a truth file."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.columns import listed
from grouplink_core.columns.headers import header_key
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import nested
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import SPACE, Loaded, Request
from grouplink_core.sql.database import column_types

_ROWS = "truth_rows"
_HEADERS = {
    "id": ("id", "recordid"),
    "group": ("group", "groupid", "chain", "chainid", "cluster", "clusterid", "label"),
}


def read_truth(db: DuckDBPyConnection, path: Path) -> None:
    """Replace the table `truth`. A file that is refused leaves none."""
    db.execute("DROP TABLE IF EXISTS truth")
    request = Request(_ROWS, lambda h: any(header_key(h) in keys for keys in _HEADERS.values()))
    try:
        loaded = load_file(db, path, request)
        record_id, group = (_cell(db, loaded, column) for column in _HEADERS)
        labels = f"SELECT DISTINCT {record_id} AS id, {group} AS label FROM {_ROWS}"
        _check(db, path, labels)
        schemas.TRUTH.create(db)
        db.execute(f"INSERT INTO truth FROM ({labels}) WHERE id NOT NULL")
    finally:
        db.execute(f"DROP TABLE IF EXISTS {_ROWS}")


def _cell(db: DuckDBPyConnection, loaded: Loaded, column: str) -> str:
    """SQL for a column's trimmed text, which is NULL if empty."""
    types = column_types(db, _ROWS)
    texts = {
        header_key(name): text
        for stored, header in reversed(loaded.headers.items())
        for name, text in nested.parts(header, stored, types[stored])
    }
    for key in _HEADERS[column]:
        if key in texts:
            return f"nullif(trim({texts[key]}, {SPACE}), '')"
    raise GrouplinkError(
        f"{loaded.origin} has no column `{column}`, only {listed(list(loaded.headers.values()))}. "
        "A truth file needs the header `id,group`."
    )


def _check(db: DuckDBPyConnection, path: Path, labels: str) -> None:
    faults = db.execute(
        f"""SELECT id, min(label), max(label), count(*) > count(label) FROM ({labels}) GROUP BY id
        HAVING count(*) > 1 OR (id IS NULL AND count(label) > 0) ORDER BY id LIMIT 1"""
    ).fetchall()
    for record_id, first, last, is_alone in faults:
        if record_id is None:
            raise GrouplinkError(
                f"{path}: a row of the group {first!r} has no id. Add or remove it."
            )
        other = "alone" if is_alone else f"in {last!r}"
        raise GrouplinkError(
            f"{path}: the id {record_id!r} is repeated, both in the group {first!r} and {other}. "
            "Keep one of its rows."
        )
