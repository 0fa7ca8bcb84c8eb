"""In a project, each snapshot is one partition of every asset."""

import dagster as dg

from grouplink_pipeline.project.order import in_order

SNAPSHOTS_NAME = "snapshots"
SNAPSHOTS = dg.DynamicPartitionsDefinition(name=SNAPSHOTS_NAME)

_GOING = [dg.DagsterRunStatus.QUEUED, dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.STARTED]


def put_in_order(instance: dg.DagsterInstance) -> None:
    """Dagster lists partitions as they were added, so add those after a late one again.

    They keep their history. A run would miss them for a moment, so this waits until there is none.
    """
    listed = list(instance.get_dynamic_partitions(SNAPSHOTS_NAME))
    wanted = list(in_order(listed))
    if listed == wanted or instance.get_runs(dg.RunsFilter(statuses=_GOING), limit=1):
        return
    first = next(place for place, name in enumerate(listed) if name != wanted[place])
    for name in wanted[first:]:
        instance.delete_dynamic_partition(SNAPSHOTS_NAME, name)
    instance.add_dynamic_partitions(SNAPSHOTS_NAME, wanted[first:])
