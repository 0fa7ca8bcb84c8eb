"""DuckDB databases, and choosing among a database's tables."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from grouplink_core.columns import listed
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.table import Batches, Loaded, Request, named, refusing
from grouplink_core.sql.database import attached, column_types, quote, scratch_database

Relation = tuple[Any, ...]
"""Its schema, its name, whether the name alone finds it, and whether it is a view."""

_RELATIONS = """
    SELECT table_schema, table_name, table_schema = 'main', table_type = 'VIEW'
    FROM system.information_schema.tables WHERE table_catalog = $1 ORDER BY 3 DESC, 1, 2"""


def read_database(db: DuckDBPyConnection, path: Path, request: Request, file: Loaded) -> Batches:
    with _opened(db, path, request.settings.table) as (source, _):
        file.headers = named(file.origin, list(column_types(db, source)))
        yield db.sql(f"FROM {source} AS source({', '.join(file.headers)})")


def rows_digest(path: Path, wanted: str | None, *, of_view: bool) -> object:
    """What changes with the rows of a view, or else of a table. None if it is the other kind."""
    with scratch_database(None) as db, _opened(db, path, wanted) as (source, relation):
        if relation[3] != of_view:
            return None
        hashes = "count(*), sum(md5_number_lower(to_json(users_rows)))::VARCHAR"
        found = db.execute(f"SELECT {hashes} FROM {source} AS users_rows").fetchall()
        return [found, str(column_types(db, source))]


def chosen_table(path: Path, wanted: str | None) -> tuple[str, str]:
    """The schema and the name of the table that would be read."""
    with scratch_database(None) as db, _opened(db, path, wanted) as (_, relation):
        return relation[0], relation[1]


@contextmanager
def _opened(
    db: DuckDBPyConnection, path: Path, wanted: str | None
) -> Iterator[tuple[str, Relation]]:
    with refusing(path, "a DuckDB database"), attached(db, path, read_only=True) as catalog:
        relations = db.execute(_RELATIONS, [catalog]).fetchall()
        relation = choose_table(path, relations, wanted)
        yield ".".join(map(quote, (catalog, *relation[:2]))), relation


def choose_table(origin: object, relations: Sequence[Relation], wanted: str | None) -> Relation:
    """The one that is named, or the only table. A view is a program, so it runs only if named."""
    names = [table if is_near else f"{schema}.{table}" for schema, table, is_near, _ in relations]
    if wanted:
        for fold in (str, str.lower):
            chosen = [
                relation
                for name, relation in zip(names, relations, strict=True)
                if fold(wanted) in (fold(name), fold(f"{relation[0]}.{relation[1]}"))
            ]
            if len(chosen) == 1:
                break
    else:
        chosen = [relation for relation in relations if not relation[3]]
    if len(chosen) == 1:
        return chosen[0]
    if not relations:
        raise GrouplinkError(f"{origin} has no table{f' {wanted!r}' if wanted else ''}.")
    problem = f"no table {wanted!r}" if wanted else "several tables" if chosen else "only views"
    raise GrouplinkError(
        f"{origin} has {problem}. Name one of {listed(names)} with --table, or as `input.table` "
        "in the configuration."
    )
