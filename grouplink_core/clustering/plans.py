"""The four ways to re-cluster a candidate pair, and which of them are valid."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grouplink_core.clustering.assignment import Assignment
from grouplink_core.clustering.elements import COMPARED, Cluster, Element, seniority


class Plan(NamedTuple):
    """Move these elements to that cluster."""

    movers: list[Element]
    target: Cluster


def valid_plans(
    assignment: Assignment, one: Cluster, other: Cluster, border: list[Element], k: int
) -> Iterator[Plan]:
    """Merge the two; move the border into one; into the other; or make it a cluster of its own.

    A valid plan leaves no satellite without a core, and joins no cores on weak evidence.
    """
    small, large = sorted((one, other), key=lambda cluster: (cluster.size, cluster.head.id))
    if _belongs(assignment, small.head, large, k, small.values):
        yield Plan(small.members(), large)

    sides = {side: [e for e in border if assignment.home[e] is side] for side in (small, large)}
    keeps_core = {
        side: sum(e.is_core for e in leaving) < len(side.cores) for side, leaving in sides.items()
    }
    for source, target in ((small, large), (large, small)):
        movers = sides[source]
        cores = [mover for mover in movers if mover.is_core]
        # One satellite by itself is in its best cluster already.
        worth_trying = bool(cores) or len(movers) > 1
        if (
            worth_trying
            and keeps_core[source]
            and all(_belongs(assignment, core, target, k) for core in cores)
        ):
            yield Plan(movers, target)

    cores = sorted((element for element in border if element.is_core), key=seniority)
    if cores and all(keeps_core.values()):
        seed = Cluster(cores[:1])
        if all(_belongs(assignment, core, seed, k) for core in cores[1:]):
            yield Plan(border, Cluster())


def _belongs(
    assignment: Assignment,
    core: Element,
    cluster: Cluster,
    k: int,
    company: Mapping[int, int] | None = None,
) -> bool:
    """Whether a core is like a cluster, on a value that more than k records hold on either side.

    So k wrong records join nothing. `company` counts the values of all that moves with the core.
    """
    return (
        any(
            min(company[key] if company else records, cluster.values.get(key, 0)) > k
            for key, records, _ in core.values[:COMPARED]
        )
        and assignment.similarity.strong(core, cluster) >= assignment.settings.merge_threshold
    )
