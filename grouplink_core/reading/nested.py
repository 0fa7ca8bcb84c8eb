"""The plain values inside lists, structs and maps, each as SQL that gives its text."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.columns.headers import recognise
from grouplink_core.columns.words import UNKNOWN, hints
from grouplink_core.reading.formats.table import Loaded, Request
from grouplink_core.sql.database import column_types, quote, run_script, scalar

_LISTS = ("list", "array")
_FRACTIONS = ("float", "double", "decimal")
_USEFUL = {
    "name", "trading", "brand", "branch", "address", "street", "house", "city", "district",
    "county", "region", "postcode", "country", "latitude", "longitude", "point", "x", "y", "phone",
    "fax", "url", "email", "category", "type",
}  # fmt: skip


@dataclass
class Values:
    """Everything in a table that can be given a meaning."""

    texts: dict[str, str] = field(default_factory=dict)
    """The SQL of each value's text, by its header or path."""
    plain: set[str] = field(default_factory=set)
    """The columns that are their own text."""
    numbers: set[str] = field(default_factory=set)
    dug_out: set[str] = field(default_factory=set)
    """The paths that were taken for their words alone."""
    joins: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The values that are made of different columns in different files, with those columns."""


def is_worth_a_look(path: str) -> bool:
    """Map data has thousands of keys that are of no use."""
    last = hints(path.rpartition(".")[2])
    return not _USEFUL.isdisjoint(last or hints(path)) and last.isdisjoint((UNKNOWN, "other"))


def values_of(db: DuckDBPyConnection, loaded: Loaded, request: Request) -> Values:
    types = column_types(db, request.table)
    found = Values()
    paths = set(loaded.parts.values())

    for stored, header in loaded.headers.items():
        if types[stored].id == "map":
            found.texts.update(_map_parts(db, request, header, stored))
        elif stored not in loaded.containers:
            found.texts.update(parts(header, stored, types[stored]))
            if _is_plain(types[stored]):
                found.plain.add(header)
            elif types[stored].id in _FRACTIONS:
                found.numbers.add(header)
        elif header not in paths and hints(header) & {"point", "location"}:
            found.texts[header] = stored
            found.plain.add(header)
    for stored, path in loaded.parts.items():
        if path not in found.plain or request.knows(path):
            found.texts[path] = stored
        if not request.knows(path):
            found.dug_out.add(path)
    _dig_out_names(db, request.table, loaded, found)
    return found


def _dig_out_names(db: DuckDBPyConnection, table: str, loaded: Loaded, found: Values) -> None:
    """Read a column of names by language or by use, whether it is nested or only the text of that.

    Its main name is the one marked as primary, or else the first.
    """
    for stored, header in loaded.headers.items():
        inside = [path for path in found.texts if path.startswith(f"{header}.")]
        if hints(header) != {"name"} or any("name" in recognise(path) for path in inside):
            continue
        text = f"{stored}::VARCHAR"
        query = f"""SELECT bool_and(regexp_matches(cell, $1))
            FROM (SELECT {text} AS cell FROM {table} WHERE length({text}) > 4 LIMIT 20)"""
        if scalar(db, query, r"^\[?\{.*(primary|value)"):
            run_script(db, __package__, "named_value.sql")
            found.texts = {
                path: sql
                for path, sql in found.texts.items()
                if path not in inside or recognise(path)
            }
            found.texts[header] = (
                f"coalesce(named_value({text}, 'primary'), named_value({text}, 'value'))"
            )
            found.plain.discard(header)
            found.dug_out.add(header)


def _is_plain(kind: DuckDBPyType) -> bool:
    """Whether a cast gives the text that a person would have typed."""
    return kind.id not in (*_LISTS, *_FRACTIONS, "struct", "map", "blob")


def parts(name: str, cell: str, kind: DuckDBPyType) -> Iterator[tuple[str, str]]:
    """Each value in a column, named by its path as in `names.primary`, with its SQL."""
    if kind.id == "struct":
        for key, inner in kind.children:
            assert isinstance(inner, DuckDBPyType)
            yield from parts(f"{name}.{key}", f"({cell}).{quote(key)}", inner)
    elif kind.id in _LISTS:
        inner = kind.children[0][1]
        assert isinstance(inner, DuckDBPyType)
        for path, text in parts(name, "item", inner):
            yield (
                path,
                f"list_aggregate(list_transform({cell}, lambda item: {text}), 'string_agg', ';')",
            )
    elif kind.id in _FRACTIONS:
        # A gap makes pandas and spreadsheets hold whole numbers as fractions.
        whole = f"if({cell} = trunc({cell}), try_cast({cell} AS HUGEINT)::VARCHAR, NULL)"
        yield name, f"coalesce({whole}, nullif({cell}::VARCHAR, 'nan'))"
    elif kind.id == "blob":
        is_geometry = f"regexp_matches(hex({cell}[:5]), '^(010[1-7]0000.0|00.000000[1-7])')"
        shape = f"CASE WHEN {is_geometry} THEN try(ST_GeomFromWKB({cell})::VARCHAR) END"
        yield name, f"coalesce({shape}, try(decode({cell})), {cell}::VARCHAR)"
    elif kind.id != "map":
        yield name, f"{cell}::VARCHAR"


def _map_parts(
    db: DuckDBPyConnection, request: Request, name: str, cell: str
) -> Iterator[tuple[str, str]]:
    """The same for a map, such as OpenStreetMap's tags. Its keys are in the rows, not the type."""
    query = f"SELECT DISTINCT unnest(map_keys({cell}))::VARCHAR FROM {request.table} ORDER BY 1"
    for (key,) in db.execute(query).fetchall():
        if request.is_wanted(f"{name}.{key}"):
            literal = f"decode(from_hex('{key.encode().hex()}'))"
            yield f"{name}.{key}", f"({cell}::MAP(VARCHAR, VARCHAR))[{literal}]"
