"""How a result and an explanation show in a notebook, and in a terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from textwrap import dedent

from duckdb import DuckDBPyConnection

from grouplink_core.layout import Layout
from grouplink_core.review.explaining.wording import in_words
from grouplink_core.review.facts import Explanation

LARGEST = 10
_CELL = 'style="text-align: left; vertical-align: top; white-space: pre-wrap"'


@dataclass(frozen=True, repr=False)
class Shown:
    text: str
    html: str
    facts: Explanation | None = None
    """For an explanation, what `grouplink explain --json` prints."""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.html


def explained(facts: Explanation) -> Shown:
    """A row for each line at the margin, with the lines that are indented under it."""
    lines = in_words(facts)
    sections: list[list[str]] = []
    for line in filter(None, lines):
        if not line.startswith(" "):
            sections.append([])
        sections[-1].append(line)
    rows = [(first.rstrip(":"), dedent("\n".join(rest))) for first, *rest in sections]
    return Shown("\n".join(lines), _table(rows), facts)


def summed_up(db: DuckDBPyConnection) -> Shown:
    """The counts of a finished run, and the head of its table `chains`."""
    [(records, grouped, groups)] = db.execute(
        "SELECT count(*), count(group_id), (SELECT count(*) FROM chains) FROM groups"
    ).fetchall()
    title = f"{grouped:,} of {records:,} rows are in {groups:,} {Layout.load(db).preset}."
    largest = db.execute(f"SELECT group_name, records, group_id FROM chains LIMIT {LARGEST}")
    rows = [(name or "", f"{size:,}", group_id) for name, size, group_id in largest.fetchall()]
    text = "".join(f"\n{size:>9}  {name}" for name, size, _ in rows)
    table = _table(rows, ("The largest", "Rows", "group_id")) if rows else ""
    return Shown(title + text, f"<p>{title}</p>{table}")


def _table(rows: Iterable[Sequence[str]], headers: Sequence[str] = ()) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag} {_CELL}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{row(headers, 'th')}{''.join(row(cells, 'td') for cells in rows)}</table>"
