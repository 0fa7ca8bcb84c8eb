"""The plain values inside lists, structs and maps, each as SQL that gives its text."""

from collections.abc import Callable, Iterator

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from grouplink_core.database import quote

_LISTS = ("list", "array")
_FRACTIONS = ("float", "double", "decimal")


def is_plain(kind: DuckDBPyType) -> bool:
    """Whether a cast gives the text that a person would have typed."""
    return kind.id not in (*_LISTS, *_FRACTIONS, "struct", "map", "blob")


def parts(name: str, cell: str, kind: DuckDBPyType) -> Iterator[tuple[str, str]]:
    """Each value in a column, named by its path as in `names.primary`, with its SQL."""
    if kind.id == "struct":
        for field, inner in kind.children:
            assert isinstance(inner, DuckDBPyType)
            yield from parts(f"{name}.{field}", f"({cell}).{quote(field)}", inner)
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
        yield name, f"coalesce(try(decode({cell})), {cell}::VARCHAR)"
    elif kind.id != "map":
        yield name, f"{cell}::VARCHAR"


def map_parts(
    db: DuckDBPyConnection, table: str, name: str, cell: str, wanted: Callable[[str], bool]
) -> Iterator[tuple[str, str]]:
    """The same for a map, such as OpenStreetMap's tags. Its keys are in the rows, not the type."""
    keys = db.execute(f"SELECT DISTINCT unnest(map_keys({cell}))::VARCHAR FROM {table} ORDER BY 1")
    for (key,) in keys.fetchall():
        if wanted(f"{name}.{key}"):
            literal = f"decode(from_hex('{key.encode().hex()}'))"
            yield f"{name}.{key}", f"({cell}::MAP(VARCHAR, VARCHAR))[{literal}]"
