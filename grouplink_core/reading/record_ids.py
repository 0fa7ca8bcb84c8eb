"""Giving each row an id: the input's own, or a hash of the row."""

from typing import NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core.columns.detection import configured_columns
from grouplink_core.columns.exact import EXACT_MEANINGS, by_headers
from grouplink_core.columns.headers import header_key
from grouplink_core.columns.ids import Codes
from grouplink_core.columns.wording import flag
from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.table import SPACE, Loaded
from grouplink_core.reading.nested import Values
from grouplink_core.reading.rows import ROWS, make_table
from grouplink_core.sql.database import run_script, scalar

_FEW_REPEATS = 0.05
"""A few rows that come twice in one export must not cost all the others their ids."""


class Repeats(NamedTuple):
    ids: int
    rows: int
    example: str
    first: int
    second: int


def hashed_texts(loaded: Loaded, values: Values, config: Config) -> list[tuple[str, str]]:
    """Each column's label and the SQL of its text, as they go into the hash of a row.

    Named and ordered by name: moving a column, or saving the same text in another format, changes
    no id. Published ids rest on this form, so no value may have a say in it.
    """
    given = configured_columns(loaded.origin, list(values.texts), config)
    configured = {h: m for h, m in given.items() if m in (*EXACT_MEANINGS, "none")}
    _, used = by_headers(list(values.texts), configured, config.preset)
    texts = {header: f"{stored}::VARCHAR" for stored, header in loaded.headers.items()}
    texts |= {h: f"coalesce({c}::VARCHAR, {texts[h]})" for c, h in loaded.originals.items()}
    texts |= {h: values.texts[h] for h in used.keys() - values.plain - values.dug_out}
    own = sorted((header_key(h), stored, h) for stored, h in loaded.headers.items())
    return [(f"{key}\x1e", texts[header]) for key, _, header in own if header != loaded.key]


def given_id(db: DuckDBPyConnection, origin: str, codes: Codes) -> str | None:
    """SQL for the id that the input gives a row. A column that repeats gets another meaning."""
    if not (columns := codes.choice.of("id")):
        return None
    [column] = columns
    given = codes.texts[column.header]
    if not (repeats := _find_repeats(db, given)):
        return given
    share = repeats.rows / scalar(db, f"SELECT count(*) FROM {ROWS}")
    if column.header in codes.choice.configured or not codes.settle_repeats(column, share):
        raise _repeats_error(origin, column.header, repeats)
    if share > _FEW_REPEATS:
        return None
    make_table(db)
    db.execute(
        f"""ALTER TABLE {ROWS} ADD COLUMN own_id VARCHAR;
        UPDATE {ROWS} SET own_id = {given} WHERE rowid IN
            (SELECT min(rowid) FROM {ROWS} GROUP BY {_trimmed(given)} HAVING count(*) = 1)"""
    )
    return "own_id"


def create_records(
    db: DuckDBPyConnection, cells: dict[str, str], given: str | None, hashed: list[tuple[str, str]]
) -> int:
    """Make the view `records`, with the SQL of `cells`. Gives the number of hashed rows."""
    record_id = given or "NULL::VARCHAR"
    trimmed = _trimmed(record_id)
    counts = f"count(*) - count({trimmed}), count(*) FILTER ({trimmed} <> {record_id})"
    [(missing, padded)] = db.execute(f"SELECT {counts} FROM {ROWS}").fetchall()
    if missing or padded or any(stored != cell for stored, cell in cells.items()):
        _rewrite(db, cells, trimmed, hashed if missing else [])
        record_id = "record_id"
    # Numbering the rows as they are read would hold the reader to one thread.
    columns = f"rowid AS rec, {record_id} AS record_id, {', '.join(cells)}"
    db.execute(f"CREATE VIEW records AS SELECT {columns} FROM {ROWS}")
    return int(missing)


def check_unique(db: DuckDBPyConnection, origin: str, column: str) -> None:
    """An earlier output that is fed back in has hashes among its ids."""
    if repeats := _find_repeats(db, "record_id"):
        raise _repeats_error(origin, column, repeats)


def _rewrite(
    db: DuckDBPyConnection, cells: dict[str, str], given: str, hashed: list[tuple[str, str]]
) -> None:
    """Store the ids and the derived columns beside the input's own."""
    make_table(db)
    texts = ", ".join(f"${n} || nullif({text}, '')" for n, (_, text) in enumerate(hashed, 1))
    digest = f"'r' || left(md5(concat_ws(chr(31), {texts})), 16)" if hashed else "NULL"
    columns = ", ".join(f"{cell} AS {stored}" for stored, cell in cells.items())
    db.execute(
        f"""CREATE OR REPLACE TABLE {ROWS} AS SELECT coalesce({given}, {digest}) AS record_id,
        {given} IS NULL AS is_hashed, {columns} FROM {ROWS}""",
        [label for label, _ in hashed],
    )
    if hashed:
        run_script(db, __package__, "number_twins.sql")


def _find_repeats(db: DuckDBPyConnection, given: str) -> Repeats | None:
    query = f"SELECT rowid AS rec, {_trimmed(given)} AS record_id FROM {ROWS}"
    db.execute(f"CREATE OR REPLACE TEMP VIEW given_ids AS {query}")
    found = run_script(db, __package__, "repeated_ids.sql").fetchall()
    db.execute("DROP VIEW given_ids")
    return Repeats(*found[0]) if found else None


def _repeats_error(origin: str, column: str, repeats: Repeats) -> GrouplinkError:
    others = f", and {repeats.ids - 1:,} more ids repeat" if repeats.ids > 1 else ""
    rounded = " A spreadsheet seems to have rounded them." if "E+" in repeats.example else ""
    return GrouplinkError(
        f"{origin}: the id {repeats.example!r} is repeated, in records {repeats.first:,} and "
        f"{repeats.second:,}{others}.{rounded}\nGive each row an id of its own, or have ids made "
        f"from the rows with {flag(column, 'none')}. If it is the id of a shop that has several "
        f"rows, say {flag(column, 'site')}."
    )


def _trimmed(text: str) -> str:
    """NULL for a blank id. Trimming is slow enough to be worth a look at both ends first."""
    bare = f"unicode({text}) BETWEEN 33 AND 126 AND unicode(({text})[-1]) BETWEEN 33 AND 126"
    return f"CASE WHEN {bare} THEN {text} ELSE nullif(trim({text}, {SPACE}), '') END"
