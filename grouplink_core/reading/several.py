"""Telling the columns of files with different headers, each kind of file on its own."""

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.columns import detect, listed
from grouplink_core.columns.choice import Choice
from grouplink_core.columns.detection import configured_columns
from grouplink_core.columns.exact import by_headers
from grouplink_core.columns.headers import distinct
from grouplink_core.columns.sample import take_sample
from grouplink_core.config import Config, Meaning
from grouplink_core.layout import Form
from grouplink_core.reading.formats.table import FileRows, Loaded
from grouplink_core.reading.nested import Values
from grouplink_core.reading.rows import ROWS, make_table


def tell_columns(db: DuckDBPyConnection, loaded: Loaded, values: Values, config: Config) -> Choice:
    """Where files have one meaning under different headers, a value that joins them is added."""
    profiles = take_sample(db, ROWS, values.texts)
    kinds = _kinds(loaded.files)
    if len(kinds) < 2:
        return detect(loaded.origin, profiles, config)
    _mark_kinds(db, loaded.files, kinds)
    configured = configured_columns(loaded.origin, list(values.texts), config)
    preset, choices, texts = config.preset, [], []
    for number, files in enumerate(kinds):
        has = files[0].headers
        texts.append({p: t for p, t in values.texts.items() if {p, p.split(".")[0]} & has})
        columns = {header: m for header, m in configured.items() if header in texts[-1]}
        sample = take_sample(db, f"(FROM {ROWS} WHERE kind = {number})", texts[-1])
        own = config.model_copy(update={"columns": columns, "preset": preset})
        choices.append(detect(files[0].name, sample, own))
        preset = choices[0].preset
    # Which column is the id must not change with the files that are read beside it.
    _, exact = by_headers(list(values.texts), configured, config.preset)
    meanings: dict[str, Meaning] = {h: m for h, m in exact.items() if m == "id"}
    whole = replace(choices[0], configured=configured, meanings=meanings, forms={})
    whole.notes = list(dict.fromkeys(note for choice in choices for note in choice.notes))
    _join_meanings(whole, choices, texts, values)
    whole.profiles = take_sample(db, ROWS, values.texts) if values.joins else profiles
    return whole


def _kinds(files: list[FileRows]) -> list[list[FileRows]]:
    """A file that only lacks some of another's columns is of its kind. The most rows come first."""
    kinds: list[list[FileRows]] = []
    for file in sorted((file for file in files if file.rows), key=lambda f: -len(f.headers)):
        if kind := next((kind for kind in kinds if file.headers <= kind[0].headers), None):
            kind.append(file)
        else:
            kinds.append([file])
    return sorted(kinds, key=lambda kind: -sum(file.rows for file in kind))


def _mark_kinds(db: DuckDBPyConnection, files: list[FileRows], kinds: list[list[FileRows]]) -> None:
    """Add the column `kind`."""
    numbers = {file: number for number, kind in enumerate(kinds) for file in kind}
    starts = accumulate((file.rows for file in files), initial=0)
    found = [
        (start, numbers[file]) for start, file in zip(starts, files, strict=False) if file.rows
    ]
    make_table(db)
    db.register("kinds", pa.table(list(zip(*found, strict=True)), ["start", "kind"]))
    db.execute(
        f"""CREATE OR REPLACE TABLE {ROWS} AS SELECT given.*, kind
        FROM {ROWS} AS given ASOF JOIN kinds ON given.rowid >= start ORDER BY given.rowid"""
    )
    db.unregister("kinds")


def _join_meanings(
    whole: Choice, choices: list[Choice], texts: list[dict[str, str]], values: Values
) -> None:
    """Put each kind's first phone in one column, its second phone in the next, and so on."""
    slots: dict[tuple[Meaning, int, Form | None], dict[int, str]] = defaultdict(dict)
    for number, choice in enumerate(choices):
        for meaning in dict.fromkeys(choice.meanings.values()):
            for place, column in enumerate(choice.of(meaning) * (meaning not in ("id", "none"))):
                slots[meaning, place, choice.forms.get(column.header)][number] = column.header
    for (meaning, _, form), headers in slots.items():
        name = next(iter(headers.values()))
        if headers != {number: name for number, has in enumerate(texts) if name in has}:
            [name] = distinct([name], whole.meanings)
            cases = (f"WHEN {number} THEN {texts[number][h]}" for number, h in headers.items())
            values.texts[name] = f"CASE kind {' '.join(cases)} END"
            values.joins[name] = tuple(dict.fromkeys(headers.values()))
            whole.notes.append(
                f"By each file's headers, the {meaning} is {listed(values.joins[name])}."
            )
        whole.meanings[name] = meaning
        whole.forms.update({name: form} if form else {})
    whole.meanings = {h: m for h, m in whole.configured.items() if m == "none"} | whole.meanings
