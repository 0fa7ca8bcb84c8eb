"""Brands in a table: the user's own, or the chains table of an earlier run."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress

from duckdb import DuckDBPyConnection

from grouplink_core.columns import listed
from grouplink_core.columns.headers import header_key
from grouplink_core.errors import GrouplinkError
from grouplink_core.knowledge.countries import country_codes
from grouplink_core.knowledge.lists.entries import Entry
from grouplink_core.reading import limits, nested
from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Loaded, Request
from grouplink_core.sql.database import column_types, scalar

_ROWS = "brand_rows"
# Of several headers for one field the first is taken, but all hold aliases and websites.
_HEADERS = {
    "name": "name brand brandname groupname chain chainname company companyname brands label",
    "id": "id brandid groupid chainid wikidata wikidataid brandwikidata qid code",
    "aliases": "aliases alias altnames altname othernames alternativenames alternatenames"
    " synonyms aka alsoknownas",
    "spellings": "spellings",
    "websites": "domains domain maindomain websites website urls url web homepage",
    "countries": "countries country countrycodes countrycode",
    "trades": "categories category maincategory trades trade",
    "parent": "parentid parent parentbrand parentcompany parentname owner",
    "regions": "regions",
    "region": "mainregion",
    "record": "recordid",
}
_SEVERAL = ("aliases", "websites")
_KNOWN = {key for keys in _HEADERS.values() for key in keys.split()}
_ANYWHERE = {"*", "001", "all", "any", "global", "world", "worldwide"}

Row = dict[str, list[str]]


def read_table(db: DuckDBPyConnection, source: object) -> list[Entry]:
    request = Request(_ROWS, lambda header: header_key(header) in _KNOWN)
    try:
        loaded = load_file(db, source, request)
        rows = _rows(db, loaded)
    finally:
        db.execute(f"DROP TABLE IF EXISTS {_ROWS}")
    keys = set(map(header_key, loaded.headers.values()))
    if {"recordid", "groupid"} <= keys:
        raise GrouplinkError(
            f"{loaded.origin} has a row for each record, and a list of brands needs one for each "
            "brand. Give the table that --chains writes."
        )
    if {"groupid", "groupname"} <= keys:
        return [_chain(row) for row in rows if row["id"] and row["name"]]
    written = sorted({piece for row in rows for piece in _pieces(row["countries"], ",")})
    codes = dict(zip(written, country_codes(written), strict=True))
    numbered = [(number, row) for number, row in enumerate(rows, 1) if any(row.values())]
    return [_brand(f"{loaded.origin}, brand {n}", row, codes) for n, row in numbered]


def _rows(db: DuckDBPyConnection, loaded: Loaded) -> list[Row]:
    """Each row's cells that are not empty, by field."""
    types = column_types(db, _ROWS)
    texts = {}
    for stored, header in reversed((loaded.headers | loaded.parts).items()):
        if types[stored].id in ("list", "array"):
            texts[header] = f"to_json({stored})::VARCHAR"
        else:
            texts.update(nested.parts(header, stored, types[stored]))
    keys = {header: re.sub(r"\d+$", "", header_key(header)) for header in sorted(texts)}
    fields = {
        field: [texts[header] for key in wanted.split() for header in keys if keys[header] == key]
        for field, wanted in _HEADERS.items()
    }
    if not fields["name"]:
        raise GrouplinkError(
            f"{loaded.origin} has no column `name`, only {listed(list(loaded.headers.values()))}. "
            "A list of brands needs that header, and may have id, aliases, domains, countries, "
            "category and parent."
        )
    used = [cells if field in _SEVERAL else cells[:1] for field, cells in fields.items()]
    _check_size(db, loaded.origin, [cell for cells in used for cell in cells])
    lists = [f"[{', '.join(cells)}]::VARCHAR[]" for cells in used]
    return [
        {
            field: [cell.strip() for cell in cells if cell and cell.strip()]
            for field, cells in zip(fields, row, strict=True)
        }
        for row in db.execute(f"SELECT {', '.join(lists)} FROM {_ROWS}").fetchall()
    ]


def _check_size(db: DuckDBPyConnection, origin: str, cells: list[str]) -> None:
    if scalar(db, f"SELECT count(*) FROM {_ROWS}") > limits.BRANDS:
        raise GrouplinkError(
            f"{origin} is past the limit of {limits.BRANDS:,} rows for a list of brands. "
            "Give one row for each brand, not for each shop."
        )
    longest = f"greatest({', '.join(f'length({cell})' for cell in cells)})"
    query = f"SELECT min(rowid) + 1 FROM {_ROWS} WHERE {longest} > {limits.CELL_LENGTH}"
    if number := scalar(db, query):
        raise GrouplinkError(
            f"{origin}, brand {number} has a cell past the limit of {limits.CELL_LENGTH:,} "
            "characters. Shorten it."
        )


def _brand(place: str, row: Row, codes: dict[str, str | None]) -> Entry:
    if not row["name"]:
        shown = next(cell for cells in row.values() for cell in cells)
        raise GrouplinkError(f"{place} ({shown[:60]!r}) has no name. Add one, or remove its row.")
    [name] = row["name"]
    countries = _pieces(row["countries"], ",")
    if _ANYWHERE.intersection(map(str.lower, countries)):
        countries = []
    if unknown := [country for country in countries if not codes[country]]:
        raise GrouplinkError(
            f"{place} ({name[:60]!r}): {unknown[0][:60]!r} is not a country. Write codes or "
            "names with `;` between them, such as GB;IE, or nothing for a brand that is anywhere."
        )
    return Entry(
        _first(row["id"]) or name,
        name,
        "table",
        aliases=_pieces(row["aliases"], ","),
        minor_names=_pieces(row["spellings"]),
        websites=_pieces(row["websites"], r"[,\s]"),
        countries=[str(codes[country]) for country in countries],
        trades=_first(row["trades"]),
        parent=_first(row["parent"]),
    )


def _chain(row: Row) -> Entry:
    return Entry(
        row["id"][0],
        row["name"][0],
        "chains",
        minor_names=_pieces(row["spellings"]),
        websites=row["websites"],
        region=_first(row["region"]) if _first(row["regions"]) in ("1", "1.0") else None,
        trades=_first(row["trades"]),
    )


def _first(cells: list[str]) -> str | None:
    return cells[0] if cells else None


def _pieces(cells: Iterable[str], otherwise: str = ";") -> list[str]:
    """The values in cells: a JSON list, or parted by `;`, `|` or lines, or else by `otherwise`.

    >>> _pieces(['["A, B", "C"]', "D, E; F", "G, H"], ",")
    ['A, B', 'C', 'D, E', 'F', 'G', 'H']
    """
    found: list[object] = []
    for cell in cells:
        with suppress(ValueError, RecursionError):
            if cell.startswith("["):
                found += json.loads(cell)
                continue
        parted = re.split(r"[;|\r\n]", cell)
        found += parted if len(parted) > 1 else re.split(otherwise, cell)
    return [text for piece in found if piece is not None and (text := str(piece).strip())]
