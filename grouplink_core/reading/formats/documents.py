"""JSON, JSON Lines and GeoJSON."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from duckdb import DuckDBPyConnection

from grouplink_core.columns import listed
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats.table import Loaded, Request, load_rows, named
from grouplink_core.reading.text import Text, verified

_OWN_COLUMNS = 500
"""Map data has thousands of rare keys. Past this many, those of no use share one column."""
_REST = "other_properties"
_BETWEEN_VALUES = re.compile(r"[\s\x1e\ufeff]*")
_CHUNK = 1 << 20


class _Number(str):
    """A number as it was written: a float would round a long id."""


def load_documents(db: DuckDBPyConnection, text: Text, request: Request) -> Loaded:
    text = verified(text, limits.JSON_LENGTH)
    columns = _Columns(str(text.path), request)
    load_rows(db, request.table, map(columns.row, _records(text)), 1)
    if not columns.own:  # with no rows there are no keys, which is a result and not a mistake
        columns.place(columns.own, "name")
    names = named(columns.origin, list(columns.own)).values()
    return Loaded(
        columns.origin,
        headers={
            f"c{place}": name for place, name in zip(columns.own.values(), names, strict=True)
        },
        notes=[text.note] if text.note else [],
        parts={f"c{place}": name for name, place in columns.parts.items()},
        containers={f"c{place}" for place in columns.containers},
    )


class _Columns:
    """The keys met so far, each with its place in a row."""

    def __init__(self, origin: str, request: Request) -> None:
        self.origin = origin
        self.knows = request.knows
        self.wants = request.wants
        self.own: dict[str, int] = {}
        self.parts: dict[str, int] = {}
        self.containers: set[int] = set()

    def place(self, among: dict[str, int], key: str) -> int:
        if key not in among:
            among[key] = len(self.own) + len(self.parts)
            if among[key] >= limits.COLUMNS:
                raise GrouplinkError(
                    f"{self.origin} has keys past the limit of {limits.COLUMNS:,} columns. "
                    "Export only those that you need."
                )
        return among[key]

    def row(self, record: dict[str, Any]) -> list[str]:
        cells: dict[int, str] = {}
        rest = {}
        found: dict[str, list[str]] = {}
        for key, value in record.items():
            if key != _REST and (
                key in self.own or len(self.own) < _OWN_COLUMNS or self.knows(key)
            ):
                place = self.place(self.own, key)
                cells[place] = self._text(value, 1)
                if isinstance(value, dict | list):
                    self.containers.add(place)
                self._collect(key, value, found)
            else:
                rest[key] = value
        if rest:
            cells[self.place(self.own, _REST)] = self._text(rest, 0)
        for path, values in found.items():
            cells[self.place(self.parts, path)] = ";".join(values)
        return [cells.get(place, "") for place in range(len(self.own) + len(self.parts))]

    def _collect(self, path: str, value: Any, found: dict[str, list[str]]) -> None:
        """A key may hold a list in one record and a string in the next, so both are collected."""
        if isinstance(value, dict):
            for key, inner in value.items():
                self._collect(f"{path}.{key}", inner, found)
        elif isinstance(value, list):
            for inner in value:
                self._collect(path, inner, found)
        elif self.knows(path) or self.wants(path):
            text = self._text(value, 0)
            whole = text.removesuffix(".0") if isinstance(value, _Number) else text
            found.setdefault(path, []).extend(filter(None, [whole]))

    def _text(self, value: Any, depth: int) -> str:
        if value is None:
            return ""
        return str(value) if isinstance(value, str) else self._json(value, depth)

    def _json(self, value: Any, depth: int) -> str:
        if depth > limits.NESTING:
            raise _too_deep(self.origin)
        if isinstance(value, dict):
            pairs = (f"{self._json(k, 0)}:{self._json(v, depth + 1)}" for k, v in value.items())
            return f"{{{','.join(pairs)}}}"
        if isinstance(value, list):
            return f"[{','.join(self._json(inner, depth + 1) for inner in value)}]"
        return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)


def _too_deep(origin: object) -> GrouplinkError:
    return GrouplinkError(
        f"{origin} is nested past the limit of {limits.NESTING} levels. Export flatter records."
    )


def _records(text: Text) -> Iterator[dict[str, Any]]:
    values = _values(text)
    first, second = next(values, None), next(values, None)
    if first is None:
        raise GrouplinkError(f"{text.path} is empty. Export it again.")
    items = (
        item
        for value in chain(filter(None, [first, second]), values)
        for item in _unwrapped(text, value[0], is_whole=second is None)
    )
    for number, item in enumerate(items, 1):
        if not isinstance(item, dict):
            raise GrouplinkError(
                f"{text.path}: record {number:,} is not an object. Export a list of objects such "
                'as [{"name": "...", "phone": "..."}], or one object on each line.'
            )
        yield _flat_feature(item) if item.get("type") == "Feature" else item


def _unwrapped(text: Text, value: Any, *, is_whole: bool) -> list[Any]:
    """The records of a value: itself, its items, or those of the list that it is wrapped around."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if value.get("type") == "FeatureCollection" and isinstance(value.get("features"), list):
        return list(value["features"])
    if not is_whole or value.get("type") == "Feature":
        return [value]
    lists = [k for k, v in value.items() if isinstance(v, list) and v and isinstance(v[0], dict)]
    # A lone record may have a list of addresses, but then it has a name as well.
    if not lists or (
        {"name", "names"} & set(value) and not any("name" in value[k][0] for k in lists)
    ):
        is_empty = list(value.values()) == [[]]
        if value and not is_empty and all(isinstance(v, dict | list) for v in value.values()):
            raise GrouplinkError(
                f"{text.path} holds objects or lists by key, which may be rows or columns. "
                "Export a list of objects; in pandas that is `to_json(orient='records')`."
            )
        return [] if is_empty else [value]
    if len(lists) > 1:
        raise GrouplinkError(f"{text.path} holds several lists: {listed(lists)}. Export only one.")
    return list(value[lists[0]])


def _flat_feature(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    inner = properties if isinstance(properties, dict) else {}
    members = {key: value for key, value in feature.items() if key not in ("type", "properties")}
    record = {"id": members.pop("id")} if "id" in members else {}
    for prefix, source in (("properties", inner), ("feature", members)):
        for key, value in source.items():
            if record.setdefault(key, value) != value:
                record[f"{prefix}_{key}"] = value
    return record


def _values(text: Text) -> Iterator[tuple[Any]]:
    """Each top-level value, however they are laid out in lines. Only one is in memory at a time."""
    decoder = json.JSONDecoder(
        parse_float=_Number, parse_int=_Number, parse_constant=lambda _: None, strict=False,
        object_pairs_hook=lambda pairs: _object(text, pairs),
    )  # fmt: skip
    held, start, lines_before = "", 0, 0
    with text.open() as file:
        while True:
            gap = _BETWEEN_VALUES.match(held, start)
            start = gap.end() if gap else start
            try:
                value, start = decoder.raw_decode(held, start)
            except RecursionError:
                raise _too_deep(text.path) from None
            except json.JSONDecodeError as error:
                may_go_on = error.pos > len(held) - 20 or error.msg.startswith("Unterminated")
                room = limits.JSON_LENGTH + 1 - (len(held) - start)
                if room <= 0:
                    raise GrouplinkError(
                        f"{text.path} has a JSON value past the limit of {limits.JSON_LENGTH:,} "
                        "characters. Export it as JSON Lines or Parquet."
                    ) from None
                more = (
                    file.read(min(room, max(_CHUNK, 7 * (len(held) - start)))) if may_go_on else ""
                )
                if not more and start == len(held):
                    return
                if not more:
                    raise GrouplinkError(
                        f"{text.path}, line {lines_before + error.lineno:,} is not valid JSON: "
                        f"{error.msg} near {held[max(error.pos - 20, start) : error.pos + 20]!r}. "
                        "Correct it, or export the file again."
                    ) from None
                lines_before += held.count("\n", 0, start)
                held, start = held[start:] + more, 0
            else:
                yield (value,)


def _object(text: Text, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] != value:
                raise GrouplinkError(
                    f"{text.path} has an object with the key {key!r} twice, once as "
                    f"{str(value)[:40]!r}. Keep one, or make them a list."
                )
    return found
