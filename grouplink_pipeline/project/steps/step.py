"""What an asset's work is given, and what it leaves for the UI to show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from grouplink_core.identity.checks import Check
from grouplink_core.stage import Figures
from grouplink_pipeline.project.session import SnapshotSession

Rows = tuple[Sequence[str], Sequence[Sequence[Any]]]
"""Headers, and the rows below them."""


@dataclass
class Step:
    session: SnapshotSession
    figures: Figures = field(default_factory=dict)
    tables: dict[str, Rows] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def show(self, title: str, query: str, headers: Sequence[str] = ()) -> None:
        result = self.session.db.execute(query)
        headers = headers or [column[0] for column in result.description]
        self.show_rows(title, headers, result.fetchall())

    def show_rows(self, title: str, headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        if rows:
            self.tables[title] = headers, rows
