"""What tells one set of Grouplink's definitions from another: its folder, source and names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

import dagster as dg

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.definitions.partitions import SNAPSHOTS
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.folder import name_problem
from grouplink_pipeline.project.inputs import Options, project_config
from grouplink_pipeline.project.status import Survey

UNPARTITIONED = "current"
"""The one snapshot of a source that has no partitions."""


@dataclass(frozen=True)
class Pipeline:
    """With a `source` it is part of a team's Dagster project. Without, it reads an inbox."""

    root: Path
    partitions: dg.PartitionsDefinition[Any] | None = SNAPSHOTS
    prefix: tuple[str, ...] = ()
    source: dg.AssetKey | None = None
    options: dict[str, Any] = field(default_factory=dict)
    """A team's settings, as the fields `config` and `overrides` of `Options`."""
    io_manager_key: str | None = None
    serves_reports: bool = False
    """Whether its UI is `grouplink ui`, which has an address for each report."""

    def open(self) -> Project:
        """The project. A team's is laid out on first use, as loading should write nothing."""
        if self.source is None:
            return Project.open(self.root)
        project = Project.create(self.root, own_ui=False)
        project.claim("/".join(self.prefix), self.options)
        return project

    def cron(self) -> str:
        """The setting `schedule`, which only Dagster can judge."""
        cron = project_config(Project(self.root), Options(**self.options)).schedule
        try:
            dg.ScheduleDefinition(name="trial", job_name="trial", cron_schedule=cron)
        except dg.DagsterInvalidDefinitionError:
            raise GrouplinkError(
                f"The setting schedule cannot be {cron!r}, which is no cron line. "
                'Give five fields, such as "0 6 * * *" for six o\'clock UTC every day.'
            ) from None
        return cron

    def key(self, name: str) -> dg.AssetKey:
        return dg.AssetKey([*self.prefix, *name.split("/")])

    def keys(self, assets: Iterable[str]) -> list[dg.AssetKey]:
        """What to select in order to run these assets."""
        names = list(assets)
        if self.source and "groups" in names:
            names.append("chains")
        return [self.key(name) for name in names]

    def name(self, name: str) -> str:
        """The name of a job, sensor, schedule, resource or group of assets."""
        return re.sub(r"\W", "_", "_".join([*self.prefix, name]), flags=re.ASCII)

    def snapshot_name(self, partition: str | None) -> str:
        if partition is None:
            return UNPARTITIONED
        is_foreign = self.source is not None and name_problem(partition)
        return quote(partition, safe="") if is_foreign else str(partition)

    def snapshots(self, survey: Survey, instance: dg.DagsterInstance) -> dict[str, str | None]:
        """The snapshots to look after, oldest first, each with its partition.

        Which of its partitions are linked at all is for a team to say.
        """
        known: dict[str, str | None] = {UNPARTITIONED: None}
        if self.partitions:
            keys = self.partitions.get_partition_keys(dynamic_partitions_store=instance)
            known = {self.snapshot_name(key): key for key in keys}
        names, _ = survey.snapshots(frozenset(() if self.source else known))
        return {name: known[name] for name in names if name in known}
