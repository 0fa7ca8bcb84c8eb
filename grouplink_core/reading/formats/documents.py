"""JSON, JSON Lines and GeoJSON."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from grouplink_core.columns import listed
from grouplink_core.errors import GrouplinkError
from grouplink_core.graphs.collector import collector_paused
from grouplink_core.reading import limits
from grouplink_core.reading.formats.table import Batches, Loaded, Request, named, text_column
from grouplink_core.reading.text import Text

_OWN_COLUMNS = 500
"""Map data has thousands of rare keys. Past this many, those of no use share one column."""
_REST = "other_properties"
_BATCH_ROWS = 5_000
_CHUNK = 1 << 20
_VALUE_START = re.compile(r"[^\s\x1e\ufeff]")
_NUMBER = "\ufdd0"
"""A number is held as text between two of this non-character: a float would round a long id."""
_QUOTED_MARKS = (f'"{_NUMBER}', f'{_NUMBER}"')
_BETWEEN = "\ufdd1"
_as_json = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode

Record = dict[str, Any]


def read_documents(text: Text, request: Request, file: Loaded) -> Batches:
    """Each key is a column of text. Values of use from inside lists and objects are `parts`."""
    file.notes += text.notes
    records = _records(text)
    keys: dict[str, str] = {}
    try:
        with collector_paused():
            while batch := list(islice(records, _BATCH_ROWS)):
                yield _table(_columns(batch, keys, request), request, file, keys)
    except RecursionError:
        raise _too_deep(text.path) from None
    if not keys:  # with no rows there are no keys, which is a result and not a mistake
        yield _table({"name": []}, request, file, {"name": "c0"})


def _columns(batch: list[Record], keys: dict[str, str], request: Request) -> dict[str, list[Any]]:
    """The values of each key. A new one is entered in `keys`, with its name in the table."""
    columns: dict[str, list[Any]] = defaultdict(lambda: [None] * len(batch))
    for row, record in enumerate(batch):
        for key, value in record.items():
            if key not in keys:
                if len(keys) >= _OWN_COLUMNS and not request.knows(key):
                    key, value = _REST, {**(columns[_REST][row] or {}), key: value}
                keys.setdefault(key, f"c{len(keys)}")
            columns[key][row] = "" if value is None else value
    return columns


def _table(
    columns: dict[str, list[Any]], request: Request, file: Loaded, keys: dict[str, str]
) -> pa.Table:
    file.headers = named(file.origin, list(keys))
    texts = {}
    for key, values in columns.items():
        kinds = set(map(type, values))
        if kinds <= {str, type(None)}:
            marked = text_column(values)
            texts[keys[key]], parts = _without(marked, _NUMBER), {key: marked}
        else:
            texts[keys[key]] = _without(text_column(_as_texts(values)), *_QUOTED_MARKS, _NUMBER)
            is_shape = key == "geometry" and any(
                type(v) is dict and "coordinates" in v for v in values
            )
            found = [] if is_shape or key == _REST else _parts(file.origin, key, values, 1)
            # In the order in which they are met, which decides between two like headers.
            found = sorted(found, key=lambda part: [c is None for c in part[1]].index(False))
            parts = {path: text_column(cells) for path, cells in found if request.is_wanted(path)}
            file.containers.update([keys[key]] if kinds & {dict, list} and key != _REST else [])
        for path in filter(request.is_wanted, parts):
            file.parts[stored := f"p{path.encode().hex()}"] = path
            texts[stored] = _without(parts[path], f".0{_NUMBER}", _NUMBER)
    return pa.table(texts)


def _as_texts(values: list[Any]) -> list[str | None]:
    """Lists, objects and booleans become JSON, in one call for all."""
    spaced = [_BETWEEN] * (2 * len(values) + 1)
    spaced[1::2] = values
    texts = _as_json(spaced).split(f'"{_BETWEEN}"')[1:-1]
    return [
        v if v is None or type(v) is str else t[1:-1] for v, t in zip(values, texts, strict=True)
    ]


def _without(column: pa.Array, *marks: str) -> pa.Array:
    for mark in marks if pc.any(pc.match_substring(column, _NUMBER)).as_py() else ():
        column = pc.replace_substring(column, mark, "")
    return column


def _parts(
    origin: str, path: str, values: list[Any], depth: int
) -> Iterator[tuple[str, list[Any]]]:
    """Each row's plain values at a path, with `;` between them, and the same for the paths below.

    A key may hold a list in one record and a string in the next.
    """
    below: dict[str, list[Any]] = defaultdict(lambda: [None] * len(values))

    def plain(row: int, value: Any, depth: int) -> str | None:
        """A value's text, if it has any. What its objects hold is put `below`."""
        if depth > limits.NESTING:
            raise _too_deep(origin)
        if isinstance(value, dict):
            for key, inner in value.items():
                before, inner = below[key][row], "" if inner is None else inner
                below[key][row] = inner if before is None else [*_items(before), *_items(inner)]
            return None
        if isinstance(value, list):
            texts = [plain(row, item, depth + 1) for item in value]
            return ";".join(filter(None, texts)) if set(texts) - {None} else None
        return value if isinstance(value, str) else "" if value is None else _as_json(value)

    texts = [v if v is None or type(v) is str else plain(n, v, depth) for n, v in enumerate(values)]
    if texts.count(None) < len(texts):
        yield path, texts
    for key, inner in below.items():
        yield from _parts(origin, f"{path}.{key}", inner, depth + 1)


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _too_deep(origin: object) -> GrouplinkError:
    return GrouplinkError(
        f"{origin} is nested past the limit of {limits.NESTING} levels. Export flatter records."
    )


def _records(text: Text) -> Iterator[Record]:
    number = 0
    for value, is_whole in _values(text):
        for item in _unwrapped(text, value, is_whole=is_whole):
            number += 1
            if not isinstance(item, dict):
                raise GrouplinkError(
                    f"{text.path}: record {number:,} is not an object. Export a list of objects "
                    'such as [{"name": "...", "phone": "..."}], or one object on each line.'
                )
            yield _flat_feature(item) if item.get("type") == "Feature" else item


def _unwrapped(text: Text, value: Any, *, is_whole: bool) -> list[Any]:
    """The records of a value: itself, its items, or those of the list that it is wrapped around."""
    if isinstance(value, dict) and value.get("type") == "FeatureCollection":
        return _items(value.get("features", []))
    if not (isinstance(value, dict) and is_whole) or value.get("type") == "Feature":
        return _items(value)
    lists = [k for k, v in value.items() if isinstance(v, list) and v and isinstance(v[0], dict)]
    # A lone record may have a list of addresses, but then it has a name as well.
    is_named = {"name", "names"} & set(value) and not any("name" in value[k][0] for k in lists)
    if lists and not is_named:
        if lists[1:]:
            raise GrouplinkError(f"{text.path} holds several lists: {listed(lists)}. Export one.")
        return list(value[lists[0]])
    if list(value.values()) == [[]]:
        return []
    if value and all(isinstance(inner, dict | list) for inner in value.values()):
        raise GrouplinkError(
            f"{text.path} holds objects or lists by key, which may be rows or columns. "
            "Export a list of objects; in pandas that is `to_json(orient='records')`."
        )
    return [value]


def _flat_feature(feature: Record) -> Record:
    """Its id, its properties and then its other members. A key that clashes gets a prefix."""
    del feature["type"]
    properties = feature.pop("properties", None)
    record = {"id": feature.pop("id")} if "id" in feature else {}
    inner = properties if isinstance(properties, dict) else {}
    if len(whole := record | inner | feature) == len(record) + len(inner) + len(feature):
        return whole
    for prefix, source in (("properties", inner), ("feature", feature)):
        for key, value in source.items():
            if record.setdefault(key, value) != value:
                record[f"{prefix}_{key}"] = value
    return record


def _values(text: Text) -> Iterator[tuple[Any, bool]]:
    """Each top-level value, and whether it is the only one. JSON Lines are read in chunks."""
    as_text = f"{_NUMBER}%s{_NUMBER}".__mod__
    decode = json.JSONDecoder(
        parse_float=as_text, parse_int=as_text, parse_constant=lambda _: None, strict=False,
        object_pairs_hook=partial(_object, text),
    ).raw_decode  # fmt: skip
    count = lines_before = 0
    with text.open() as file:
        while chunk := file.read(_CHUNK) + file.readline(limits.JSON_LENGTH):
            start = _VALUE_START.search(chunk)
            while start:
                if len(chunk) - start.start() > limits.JSON_LENGTH:
                    raise GrouplinkError(
                        f"{text.path} has a JSON value past the limit of {limits.JSON_LENGTH:,} "
                        "characters. Export it as JSON Lines or Parquet."
                    )
                try:
                    value, end = decode(chunk, start.start())
                except json.JSONDecodeError as error:
                    if not (rest := file.read(limits.JSON_LENGTH)):
                        raise GrouplinkError(
                            f"{text.path}, line {lines_before + error.lineno:,} is not valid JSON: "
                            f"{error.msg} near {chunk[max(error.pos - 20, 0) : error.pos + 20]!r}. "
                            "Correct it, or export the file again."
                        ) from None
                    chunk += rest  # the value goes on over many lines
                    continue
                if not (start := _VALUE_START.search(chunk, end)) and not count:
                    start = _VALUE_START.search(chunk := chunk + file.readline(_CHUNK), end)
                count += 1
                yield value, count == 1 and not start
            lines_before += chunk.count("\n")
    if not count:
        raise GrouplinkError(f"{text.path} is empty. Export it again.")


def _object(text: Text, pairs: list[tuple[str, Any]]) -> Record:
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] != value:
                raise GrouplinkError(
                    f"{text.path} has an object with the key {key!r} twice. Keep one, or make "
                    "them a list."
                )
    return found
