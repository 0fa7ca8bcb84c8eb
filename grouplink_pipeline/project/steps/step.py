"""One asset's work, and what surrounds it: freshness, progress and plain failures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from grouplink_core.identity.checks import Check
from grouplink_core.stage import Figures
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.session import SnapshotSession


class Rows(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[Any]]


@dataclass
class Step:
    """An asset's view of its run, and what it has to show."""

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
            self.tables[title] = Rows(headers, rows)


@dataclass(frozen=True)
class Work:
    """All that makes an asset. Dagster is not needed to do it."""

    name: str
    description: str
    group: str
    do: Callable[[Step], None]

    def perform(self, step: Step, progress: Progress) -> None:
        with plain_errors(), progress.step(self.name, step.figures), step.session.making(self.name):
            self.do(step)


def work(name: str, description: str, group: str) -> Callable[[Callable[[Step], None]], Work]:
    return lambda do: Work(name, description, group, do)
