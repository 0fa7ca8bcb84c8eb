"""Rows at a table's edges that are no records: units under the header, and a closing total.

They are reported and kept, since a chain of filling stations is called Total.
"""

import re
from collections.abc import Sequence

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import scalar

_TOTAL = re.compile(
    r"(?:(?:grand|sub|overall)[ -]?)?totals?(?: (?:general|général|geral|rows|records|count|of))?"
    r"|sum|count|totale|totaal|totalt|i alt|summa|summe|(?:ins)?gesamt(?:summe|ergebnis)?|somme"
    r"|suma|razem|ogółem|celkem|spolu|összesen|yhteensä|ukupno|(?:genel )?toplam|jumlah|итого"
    r"|всего|усього|разом|общо|σύνολο|סה.כ|المجموع|الإجمالي|[合総总總小]?[計计]|[합총소]?계|รวม",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"[\W\d_]*")
_COUNTED = re.compile(r"\W*\d[\d,. ]*(?:rows|records)?\W*$|^\W+|\W+$", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[（].{0,30}[)\]）]|#[a-z]+(?: ?\+\w+)*|[%°€$£¥]|[ymd]{2,4}(?:[-/.][ymd]{2,4}){1,2}|hh:mm"
    r"|(?:[kc]?m[²2³3]?|sq\.? ?(?:ft|m)|ft|kg|ha|kwh|eur|usd|gbp|jpy)(?:/\w+)?"
    r"|text|string|(?:var)?char(?:\(\d+\))?|int(?:eger)?|number|numeric|float|decimal|count|date"
    r"|deg(?:rees?)?(?:_\w+)?|percent|years?|units?|pcs|persons|[人円件]",
    re.IGNORECASE,
)
_ROWS = 20
_CLOSING_ROWS = 3
"""A source or a footnote may follow the total."""


def is_total(cells: Sequence[str]) -> bool:
    """Whether a row holds a word for a total, and otherwise only figures."""
    words = [cell.strip() for cell in cells if not _FIGURE.fullmatch(cell)]
    return (
        len(words) == 1
        and len(words[0]) < 60
        and bool(_TOTAL.fullmatch(_COUNTED.sub("", words[0])))
    )


def margin_notes(db: DuckDBPyConnection, table: str, columns: Sequence[str]) -> list[str]:
    count = scalar(db, f"SELECT count(*) FROM {table}")
    if count < 3:
        return []
    cells = ", ".join(f"coalesce({column}, '')" for column in columns)
    top, end = (
        db.execute(f"SELECT {cells} FROM {table} LIMIT {_ROWS} OFFSET {offset}").fetchall()
        for offset in (0, max(count - _ROWS, 0))
    )
    notes = []
    if _is_units(top[0], top[1:]):
        notes.append(_note("The first row", "a row of units", top[0]))
    for back in range(1, min(_CLOSING_ROWS, len(end) - 1) + 1):
        row, above = end[-back], end[:-back]
        if is_total(row) and (
            _is_sparser(row, above) or _adds_up(db, table, columns, row, count - back)
        ):
            which = "The last row" if back == 1 else f"Record {count - back + 1:,}"
            notes.append(_note(which, "a total", row))
    return notes


def _note(which: str, what: str, row: Sequence[str]) -> str:
    shown = ", ".join(filter(None, map(str.strip, row)))[:60]
    return f"{which} looks like {what}, not a record: {shown!r}. It is kept in the output."


def _is_units(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Units stand where the rows below have none, or words above several columns of figures."""
    filled = [place for place, cell in enumerate(row) if cell.strip(" -")]
    units = [
        place
        for place in filled
        if _UNIT.fullmatch(row[place].strip())
        and not any(_UNIT.fullmatch(other[place].strip()) for other in below)
    ]
    figures = [
        place
        for place in filled
        if any(other[place] for other in below)
        and all(_FIGURE.fullmatch(other[place]) for other in below)
    ]
    words = {row[place] for place in figures if not re.search(r"\d", row[place])}
    is_worded = len(words) == len(figures) > 1 and len(below) > 2
    return bool(units and len(units) > len(filled) / 2) or is_worded


def _is_sparser(row: Sequence[str], above: Sequence[Sequence[str]]) -> bool:
    """It lacks a cell that every row above has."""
    return any(
        not cell.strip() and all(other[place].strip() for other in above)
        for place, cell in enumerate(row)
    )


def _adds_up(
    db: DuckDBPyConnection, table: str, columns: Sequence[str], row: Sequence[str], above: int
) -> bool:
    """One of its figures is the number of the rows above, or the sum of its column."""
    return any(
        scalar(
            db,
            f"""SELECT abs(sum(try_cast({column} AS DOUBLE)) - $1) < 0.5 OR count(*) = $1
            FROM (FROM {table} LIMIT {above})""",
            float(cell),
        )
        for column, cell in zip(columns, row, strict=True)
        if re.fullmatch(r"\d{1,15}(\.\d+)?", cell)
    )
