"""Reading files of fixes, and storing them in their two tables."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, field
from difflib import get_close_matches
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.columns import listed
from grouplink_core.columns.headers import header_key
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits, nested
from grouplink_core.reading.formats import load_file, open_grid
from grouplink_core.reading.formats.table import Request
from grouplink_core.sql.database import column_types, connect

_FIELDS = ("action", "record_id", "other_id", "column", "value", "note")
_HEADERS = {header_key(name): name for name in _FIELDS} | {
    "id": "record_id", "other": "other_id", "field": "column", "notes": "note", "comment": "note",
    "group": "group", "groupname": "group",
}  # fmt: skip
_SHORTEST = 100
_NOTHING = b" \t\r\n\0\xef\xbb\xbf\xff\xfe[]"
"""What an editor leaves of a file whose fixes were all deleted: spaces and byte-order marks."""
# The cells that each action needs, and those that it may have.
_ACTIONS = {
    "set": (("record_id", "column"), ("value",)),
    "drop": (("record_id",), ()),
    "ignore": (("value",), ("column",)),
    "together": (("record_id", "other_id"), ()),
    "apart": (("record_id", "other_id"), ()),
    "merge": ((), ("record_id", "other_id", "column", "value")),
    "alone": ((), ("record_id", "other_id", "column", "value")),
    "gather": (("record_id", "column", "value"), ()),
    "split": (("record_id", "other_id"), ("column", "value")),
    "dissolve": (("record_id",), ("other_id",)),
    "name": (("record_id", "value"), ()),
    "confirm": ((), ("record_id", "other_id", "column", "value")),
}
_ON_VALUES = ("set", "drop", "ignore")


@dataclass(frozen=True)
class Fix:
    """One row of a file of fixes. An empty cell is None."""

    place: str = field(compare=False)
    """The file and the row, for messages."""
    action: str
    record_id: str | None = None
    other_id: str | None = None
    column: str | None = None
    value: str | None = None
    group: str | None = None
    note: str | None = field(default=None, compare=False)

    @property
    def is_link(self) -> bool:
        """Whether it acts on the finished groups, and not on the values that they come from."""
        return self.action not in _ON_VALUES


def read_fixes(sources: Iterable[object]) -> list[Fix]:
    """The fixes of all the files and frames, in order.

    The report's download starts with the fixes that its run had, and these count once.
    """
    sources = list(sources)
    names = [source.name if isinstance(source, Path) else "The fixes" for source in sources]
    fixes: list[Fix] = []
    for source, name in zip(sources, names, strict=True):
        origin = name if names.count(name) == 1 else str(source)
        more = [_fix(f"{origin}, row {n}", cells) for n, cells in _named_rows(source)]
        for is_link in (False, True):
            before, after = ([f for f in some if f.is_link == is_link] for some in (fixes, more))
            if before == after[: len(before)]:
                repeated = set(map(id, after[: len(before)]))
                more = [fix for fix in more if id(fix) not in repeated]
        fixes += more
    return fixes


def store_value_fixes(db: DuckDBPyConnection, fixes: list[Fix]) -> None:
    """Replace the table of `set`, `drop` and `ignore`."""
    values = [fix for fix in fixes if not fix.is_link]
    rows = [(f.place, f.action, f.record_id, f.column, f.value, f.note) for f in values]
    _store(db, schemas.VALUE_FIXES, rows)


def store_link_fixes(db: DuckDBPyConnection, fixes: list[Fix]) -> None:
    """Replace the table of the fixes that act on groups."""
    links = [fix for fix in fixes if fix.is_link]
    _store(db, schemas.LINK_FIXES, [astuple(fix) for fix in links])


def _store(
    db: DuckDBPyConnection, table: schemas.Table, rows: Sequence[tuple[str | None, ...]]
) -> None:
    table.create(db)
    if rows:  # as one JSON text, since DuckDB binds a long list value by value
        cells = ", ".join(f"cells[{place + 1}]" for place in range(len(rows[0])))
        db.execute(
            f"""INSERT INTO {table.name} SELECT number - 1, {cells}
            FROM unnest($1::JSON::VARCHAR[][]) WITH ORDINALITY AS given(cells, number)""",
            [json.dumps(rows)],
        )


def _named_rows(source: object) -> Iterator[tuple[int, dict[str, str]]]:
    path = source if isinstance(source, Path) else "The frame"
    if isinstance(source, Path) and _is_emptied(source):
        return
    headers, rows = _rows(source)
    fields = [_HEADERS.get(header_key(header), "") for header in headers]
    if "action" not in fields or any(fields.count(name) > 1 for name in _FIELDS[:-1]):
        raise GrouplinkError(
            f"{path} has the columns {listed(headers)}. A file of fixes needs the header "
            f"`{','.join(_FIELDS)}`, with each of them once."
        )
    # A misspelt `value` would make each `set` empty its cell.
    missing = [name for name in _FIELDS[:-1] if name not in fields]
    for header, meant in zip(headers, fields, strict=True):
        if not meant and (close := get_close_matches(header_key(header), missing, n=1)):
            raise GrouplinkError(f"{path} has a column {header!r}. Did you mean `{close[0]}`?")
    for number, cells in rows:
        named = dict(zip(fields, (cell.strip() for cell in cells), strict=False))
        action = named.get("action", "")
        is_remark = action.startswith("#") or not any(named.get(name) for name in _FIELDS[:-1])
        if not is_remark and header_key(action) != "action":
            yield number, named


def _is_emptied(path: Path) -> bool:
    is_short = path.is_file() and path.stat().st_size < _SHORTEST
    return is_short and not path.read_bytes().strip(_NOTHING)


def _rows(source: object) -> tuple[list[str], list[tuple[int, list[str]]]]:
    request = Request("fix_rows", lambda header: header_key(header) in _HEADERS, is_typed=True)
    if isinstance(source, Path) and (grid := open_grid(source, request)):
        return grid.headers, list(grid.filled_rows())
    with connect() as db:
        loaded = load_file(db, source, request)
        types = column_types(db, "fix_rows")
        texts = dict(p for c, h in loaded.headers.items() for p in nested.parts(h, c, types[c]))
        cells = ", ".join(f"coalesce({text}, '')" for text in texts.values())
        rows = db.execute(f"SELECT [{cells}] FROM fix_rows").fetchall()
    return list(texts), [(number, row) for number, (row,) in enumerate(rows, 1)]


def _fix(place: str, cells: dict[str, str]) -> Fix:
    action = header_key(cells.get("action", ""))
    if action not in _ACTIONS:
        raise GrouplinkError(
            f"{place}: {cells.get('action', '')[:40]!r} is not an action. "
            f"Use one of {', '.join(_ACTIONS)}."
        )
    needed, optional = _ACTIONS[action]
    if action == "set" and "value" not in cells:
        raise GrouplinkError(
            f"{place}: `set` has no cell for `value`. Add it; an empty one clears."
        )
    given = {name: cells.get(name) or None for name in _FIELDS[1:-1]}
    for name, value in given.items():
        if name in needed and value is None:
            raise GrouplinkError(f"{place}: `{action}` needs a `{name}`. Fill in that cell.")
        if value and name not in (*needed, *optional):
            raise GrouplinkError(
                f"{place}: `{action}` takes no `{name}`, but the row has {value[:40]!r} there. "
                f"It takes {' and '.join((*needed, *optional))}; a remark goes under `note`."
            )
        if value and len(value) > limits.CELL_LENGTH:
            raise GrouplinkError(
                f"{place}: `{name}` is past the limit of {limits.CELL_LENGTH:,} characters. "
                "Shorten it."
            )
    if action in ("merge", "alone"):
        _check_choice(place, action, given)
    elif action in ("gather", "split") and (given["column"] is None) != (given["value"] is None):
        raise GrouplinkError(
            f"{place}: `{action}` takes `column` and `value` together. Fill in both, or neither."
        )
    pattern = given["value"] if action in ("gather", "split", "merge", "alone") else None
    if pattern and not any(map(str.isalnum, pattern)):
        raise GrouplinkError(
            f"{place}: the value {pattern[:40]!r} has no letter or digit, so it picks out no "
            "records. Write what the cell holds, with `*` for any text, as in `Aldi *`."
        )
    group = cells.get("group") if action == "merge" else None
    return Fix(place, action, **given, group=group or None, note=cells.get("note") or None)


def _check_choice(place: str, action: str, given: dict[str, str | None]) -> None:
    filled = {name for name, value in given.items() if value}
    if filled not in ({"record_id"}, {"other_id"}) and (
        "value" not in filled or given["record_id"]
    ):
        raise GrouplinkError(
            f"{place}: `{action}` needs a pattern under `value`, as in `Aldi *`, or else one id: a "
            "`record_id` for its site, or an `other_id` for its group. To join the groups of two "
            "records, use `together`."
        )
