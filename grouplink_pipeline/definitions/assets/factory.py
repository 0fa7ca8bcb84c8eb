"""What every asset does around its own work: freshness, progress, metadata and plain failures."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_core.stage import Figures
from grouplink_pipeline.definitions.partitions import SNAPSHOTS
from grouplink_pipeline.definitions.resources import Workbench
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.project.graph import UPSTREAM
from grouplink_pipeline.project.session import Session, SnapshotSession

_WIDEST_CELL = 300
_MOST_COLUMNS = 20


@dataclass
class Step:
    """An asset's view of its run, and what it has to show.

    Users' text goes only into text and table metadata, which the UI never reads as Markdown.
    """

    session: Session
    log: dg.DagsterLogManager
    figures: Figures = field(default_factory=dict)
    tables: dict[str, dg.TableMetadataValue] = field(default_factory=dict)
    checks: list[dg.AssetCheckResult] = field(default_factory=list)

    def show(self, title: str, query: str, headers: Sequence[str] = ()) -> None:
        """Attach a query's rows, unless the run keeps no history to look at them in."""
        if isinstance(self.session, SnapshotSession):
            result = self.session.db.execute(query)
            headers = headers or [column[0] for column in result.description]
            self.show_rows(title, headers, result.fetchall())

    def show_rows(self, title: str, headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        if not rows:
            return
        headers = headers[:_MOST_COLUMNS]
        self.tables[title] = dg.TableMetadataValue(
            records=[
                dg.TableRecord(dict(zip(headers, map(_cell, row), strict=False))) for row in rows
            ],
            schema=dg.TableSchema(columns=[dg.TableColumn(header) for header in headers]),
        )


def _cell(value: object) -> str:
    # As text, because a browser would round our 64-bit hashes.
    return "" if value is None else str(value)[:_WIDEST_CELL]


Work = Callable[[Step], None]


def snapshot_asset(
    name: str, description: str, group: str, check_specs: Sequence[dg.AssetCheckSpec] = ()
) -> Callable[[Work], dg.AssetsDefinition]:
    """Make an asset, partitioned by snapshot, from a function that does its work."""

    def decorate(work: Work) -> dg.AssetsDefinition:
        @dg.asset(
            name=name,
            description=description,
            group_name=group,
            kinds={"duckdb"},
            deps=UPSTREAM[name],
            partitions_def=SNAPSHOTS,
            check_specs=check_specs,
            required_resource_keys={"workbench"},
        )
        def compute(context: dg.AssetExecutionContext) -> Iterator[Any]:
            workbench: Workbench = context.resources.workbench
            checks: list[dg.AssetCheckResult] = []
            try:
                with plain_errors():
                    step = Step(workbench.session(context), context.log, checks=checks)
                    start = time.monotonic()
                    progress = workbench.progress(context)
                    with progress.step(name, step.figures), step.session.making(name):
                        work(step)
            except GrouplinkError as error:
                yield from checks
                raise dg.Failure(str(error), allow_retries=False) from None
            seconds = round(time.monotonic() - start, 2)
            metadata = {**step.figures, "seconds": seconds, **step.tables}
            yield dg.MaterializeResult(metadata=metadata, check_results=checks)

        return compute

    return decorate
