"""A few hundred rows that stand for all, and what each column looks like in them."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from grouplink_core.columns.looks import Look, look, tidy
from grouplink_core.columns.words import LATER_LINE, UNKNOWN, hints
from grouplink_core.sql.database import scalar

SAMPLE_ROWS = 400
"""Enough to tell a share to within a twentieth, and few enough to cost no time."""
_FEW_VALUES = 20
_KEY_COLUMNS = 6
_LONGEST_CELL = 300
_TELLING = {"name", "trading", "address", "street", "phone", "latitude", "code"}
_WORTH_A_SEARCH = {
    "trading",
    "branch",
    "address",
    "phone",
    "fax",
    "url",
    "email",
    "latitude",
    "longitude",
}


@dataclass(frozen=True, eq=False)
class Profile:
    """One column of the sample."""

    header: str
    cells: list[str]
    """One for each row of the sample, in the same order in every column."""
    rare: tuple[str, ...] = ()
    """Values from other rows, if the sample has hardly any."""

    @property
    def hints(self) -> frozenset[str]:
        return hints(self.header)

    def says(self, *wanted: str) -> bool:
        return not self.hints.isdisjoint(wanted)

    @property
    def is_mute(self) -> bool:
        """Whether the header tells nothing, so that only the values can."""
        return self.hints <= {UNKNOWN, LATER_LINE}

    @cached_property
    def values(self) -> Counter[str]:
        return Counter(filter(None, self.rare or self.cells))

    @cached_property
    def filled(self) -> float:
        return sum(map(bool, self.cells)) / max(len(self.cells), 1)

    @property
    def variety(self) -> float:
        """The number of different values for each filled cell."""
        return len(self.values) / max(self.values.total(), 1)

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the filled cells that pass."""
        passed = sum(count for value, count in self.values.items() if test(value))
        return passed / max(self.values.total(), 1)

    def like(self, *looks: Look) -> float:
        return sum(self._looks[one] for one in looks) / max(self.values.total(), 1)

    @cached_property
    def _looks(self) -> Counter[Look]:
        found: Counter[Look] = Counter()
        for value, count in self.values.items():
            found[look(value)] += count
        return found


def take_sample(db: DuckDBPyConnection, table: str, texts: dict[str, str]) -> list[Profile]:
    """Profile the columns of `texts`, which has the SQL of each one's text by its header.

    Rows are picked by a hash of their content, so row order changes nothing, and next month's
    export gives mostly the same rows.
    """
    if not texts:
        return []
    total = scalar(db, f"SELECT count(*) FROM {table}")
    cells = ", ".join(f"left({text}, {_LONGEST_CELL})" for text in texts.values())
    # Hashing a few telling columns is cheap. If they are constant, every one is needed.
    telling = sorted(texts, key=lambda header: (_TELLING.isdisjoint(hints(header)), header))
    every = f"hash({', '.join(texts[header] for header in telling)})"
    few = f"hash({', '.join(texts[header] for header in telling[:_KEY_COLUMNS])})"
    bound = min(4 * SAMPLE_ROWS * 2**64 // max(total, 1), 2**64 - 1)
    for key in (few, every, "0"):
        rows = db.execute(
            f"SELECT {cells} FROM {table} WHERE {key} <= $1::UBIGINT"
            f" ORDER BY {every} LIMIT {SAMPLE_ROWS}",
            [bound],
        ).fetchall()
        if len(rows) == min(total, SAMPLE_ROWS):
            break
    columns = {header: [tidy(row[n]) for row in rows] for n, header in enumerate(texts)}
    sparse = [
        header
        for header, found in columns.items()
        if total > len(rows)
        and sum(map(bool, found)) < _FEW_VALUES
        and hints(header) & _WORTH_A_SEARCH
    ]
    rare = {header: _rare_values(db, table, texts[header]) for header in sparse}
    return [Profile(header, found, rare.get(header, ())) for header, found in columns.items()]


def _rare_values(db: DuckDBPyConnection, table: str, text: str) -> tuple[str, ...]:
    found = db.execute(
        f"""SELECT left(cell, {_LONGEST_CELL})
        FROM (SELECT DISTINCT {text} AS cell FROM {table} WHERE {text} <> '')
        ORDER BY hash(cell), cell LIMIT {5 * _FEW_VALUES}"""
    )
    return tuple(tidy(cell) for (cell,) in found.fetchall())
