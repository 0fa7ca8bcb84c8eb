"""The input's cells by meaning rather than by column, with the value fixes applied."""

from duckdb import DuckDBPyConnection

from grouplink_core.config import Meaning
from grouplink_core.layout import Column, Layout
from grouplink_core.sql.database import column_types, quote, run_script

KINDS: dict[Meaning, str] = {
    "phone": "phone",
    "fax": "phone",
    "url": "domain",
    "email": "domain",
    "address": "address",
    "company_id": "text",
    "dominant": "text",
}


def create_cell_views(db: DuckDBPyConnection, layout: Layout, actions: set[str]) -> None:
    """Create `cells`, a row for each record, and `dominant_cells`, a row for each such cell.

    Views cannot bind values, so a header is looked up by its place in the variable `headers`.
    """
    db.execute("SET VARIABLE headers = $1", [{c.stored: c.name for c in layout.columns}])
    numbers = set() if actions & {"set", "ignore"} else _stored_as_degrees(db, layout)
    fixed = _fixed_records(layout, actions, numbers)
    db.execute(f"CREATE OR REPLACE TEMP VIEW fixed_records AS {fixed}")
    run_script(db, __package__, "coordinates.sql")

    name, country = layout.name_sql, _joined(layout.meaning("country"))
    address = _address(layout)
    latitude, longitude = _coordinates(layout, numbers)
    common = [f"coalesce(words(folded({quote(c.stored)})), '')" for c in layout.meaning("common")]
    traits = [
        f"list_transform(plain_values({quote(c.stored)}), lambda v: {_header(c)} || ':' || v)"
        for c in layout.meaning("multi")
    ]
    db.execute(f"""
        CREATE OR REPLACE TEMP VIEW cells AS
        SELECT rec, {name} AS name, {country} AS country,
               {_joined(layout.meaning("category"))} AS category,
               {_joined(layout.location)} AS location,
               {_joined(layout.meaning("branch"))} AS branch,
               {address} AS address,
               {_joined(layout.meaning("city"))} AS city,
               {_joined(layout.meaning("postcode"))} AS postcode,
               northing(north, east) AS latitude, easting(north, east) AS longitude,
               {_joined(layout.meaning("site"))} AS site,
               {" || ';' || ".join(common) or "NULL::VARCHAR"} AS common,
               {f"list_concat({', '.join(traits)})" if traits else "NULL::VARCHAR[]"} AS traits
        FROM (SELECT *, {latitude} AS north, {longitude} AS east FROM fixed_records)""")

    # The parts of an address are one value, which goes by the header of the main part.
    compared = {c: quote(c.stored) for c in layout.meaning(*KINDS) if c.meaning != "address"}
    compared.update(dict.fromkeys(layout.ranked("address")[:1], address))
    dominant = [
        f"SELECT rec, {_header(c)} AS attribute, '{KINDS[c.meaning]}' AS kind,"
        f" {cell} AS cell, coalesce({name}, '') AS name, {country} AS country"
        " FROM fixed_records"
        for c, cell in compared.items()
    ]
    if dominant:
        db.execute(f"CREATE OR REPLACE TEMP VIEW dominant_cells AS {' UNION ALL '.join(dominant)}")


def _header(column: Column) -> str:
    return f"getvariable('headers').{quote(column.stored)}"


def _joined(columns: list[Column]) -> str:
    names = [quote(column.stored) for column in columns]
    if len(names) > 1:
        return f"concat_ws(';', {', '.join(names)})"
    return names[0] if names else "NULL::VARCHAR"


def _address(layout: Layout) -> str:
    """The house number, the street and its other parts, in the order of their columns."""
    parts = [
        f"without_point({c.stored})" if c.form == "ends in point" else c.stored
        for c in layout.meaning("address")
    ]
    if len(parts) > 1:
        return f"nullif(concat_ws(' ', {', '.join(f'address_part({p})' for p in parts)}), '')"
    return parts[0] if parts else "NULL::VARCHAR"


def _stored_as_degrees(db: DuckDBPyConnection, layout: Layout) -> set[str]:
    """The coordinates that would come back the same from text, and can be spared the journey."""
    types = column_types(db, "records")
    given = layout.meaning("latitude", "longitude")
    return {column.stored for column in given if types[column.stored].id == "double"}


def _coordinates(layout: Layout, numbers: set[str]) -> tuple[str, str]:
    """SQL for what is given as the latitude and the longitude, as numbers."""
    latitudes, longitudes = layout.meaning("latitude"), layout.meaning("longitude")
    if latitudes and longitudes:
        pair = latitudes[0].stored, longitudes[0].stored
        latitude, longitude = (cell if cell in numbers else f"angle({cell})" for cell in pair)
        return latitude, longitude
    if not (point := layout.point):
        return "NULL::DOUBLE", "NULL::DOUBLE"
    text = f"ending_point({point.stored})" if point.form == "ends in point" else point.stored
    north, east = (2, 1) if point.form == "longitude first" else (1, 2)
    return f"ordinate({text}, {north}, 'lat')", f"ordinate({text}, {east}, 'l(?:on|ng)')"


def _fixed_records(layout: Layout, actions: set[str], numbers: set[str]) -> str:
    """Only the kinds of fix that occur are put into the query, as each costs a join."""
    columns = [column for column in layout.columns if column.role != "none"]
    cells, joins = [], []
    for place, column in enumerate(columns):
        cell = f"records.{quote(column.stored)}" + "::VARCHAR" * (column.stored not in numbers)
        if "set" in actions:
            joins.append(f"""
                LEFT JOIN (SELECT record_id, arg_max(coalesce(value, ''), fix) AS value
                           FROM value_fixes WHERE action = 'set' AND column_name = {_header(column)}
                           GROUP BY record_id) set{place} USING (record_id)""")
            cell = f"coalesce(set{place}.value, {cell})"
        cells.append(f"{cell} AS {quote(column.stored)}")
    query = f"SELECT rec, record_id, {', '.join(cells)} FROM records {' '.join(joins)}"
    if "drop" in actions:
        query += " ANTI JOIN (FROM value_fixes WHERE action = 'drop') USING (record_id)"
    if "ignore" in actions:
        # With no column named, the value is a whole address and not each of its parts.
        lesser = layout.ranked("address")[1:]
        ignored = [
            f"if(coalesce(column_name = {_header(c)}, {c not in lesser}), value, NULL)"
            for c in columns
        ]
        query += f"""
            UNION ALL SELECT -1 - fix, NULL, {", ".join(ignored)}
            FROM value_fixes WHERE action = 'ignore'"""
    return query
