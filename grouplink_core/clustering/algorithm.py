"""The paper's algorithm Cluster: a greedy start, then adjusting while the SV-index rises."""

from collections.abc import Iterable
from itertools import chain, islice

from grouplink_core.clustering.assignment import Assignment, Standing
from grouplink_core.clustering.elements import Cluster, Element
from grouplink_core.clustering.plans import Plan, valid_plans
from grouplink_core.clustering.silhouette import score, sv_index
from grouplink_core.clustering.similarity import PLACES, Similarity

Standings = dict[Element, Standing]

# A plan is judged by this many elements of each kind that it affects. That is all of them in most
# clusters, and keeps a huge cluster with many neighbours from costing their product.
_WITNESSES = 16


def cluster(
    elements: Iterable[Element], similarity: Similarity, k: int
) -> tuple[Assignment, Standings]:
    """Cluster the elements of one block."""
    assignment = Assignment(elements, similarity)
    place_satellites(assignment)
    return assignment, adjust(assignment, k)


def place_satellites(assignment: Assignment) -> tuple[Standings, bool]:
    """Put each satellite in turn in its best place. The first such pass is the greedy start.

    Gives the standings of those that stayed, and whether any moved.
    """
    stayed: Standings = {}
    for satellite in assignment.satellites:
        standing = assignment.standing(satellite)
        place = assignment.best_place(satellite, standing)
        if place is assignment.home.get(satellite):
            stayed[satellite] = standing
        else:
            assignment.move(satellite, place)
    return stayed, len(stayed) < len(assignment.satellites)


def adjust(assignment: Assignment, k: int) -> Standings:
    """Re-place satellites and re-cluster candidate pairs until nothing changes."""
    for _ in range(assignment.settings.adjusting_rounds):
        standings, changed = place_satellites(assignment)
        standings.update((core, assignment.standing(core)) for core in assignment.cores)
        for candidate in candidate_pairs(assignment, standings):
            current = [candidate]
            if changed:
                # What changed may have settled this border, or put it between other clusters.
                fresh = {element: assignment.standing(element) for element in candidate[1]}
                current = candidate_pairs(assignment, fresh)[:1]
            for (one, other), border in current:
                changed |= recluster(assignment, one, other, border, k)
        if not changed:
            return standings
    return {element: assignment.standing(element) for element in assignment.elements()}


def candidate_pairs(
    assignment: Assignment, standings: Standings
) -> list[tuple[tuple[Cluster, Cluster], list[Element]]]:
    """The pairs of clusters that have border elements, with those, by falling benefit."""
    borders: dict[tuple[Cluster, Cluster], list[Element]] = {}
    benefit: dict[tuple[Cluster, Cluster], float] = {}
    for element, standing in standings.items():
        one, other = assignment.home.get(element), standing.runner_up
        if one is None or other is None:
            continue
        silhouette = score(standing, assignment.settings)
        if silhouette <= assignment.settings.border_threshold:
            pair = (one, other) if one.head.id < other.head.id else (other, one)
            borders.setdefault(pair, []).append(element)
            times = 1 if element.is_core else element.size
            benefit[pair] = benefit.get(pair, 0.0) + times * (1 - silhouette)
    return sorted(borders.items(), key=lambda item: -round(benefit[item[0]], PLACES))


def recluster(
    assignment: Assignment, one: Cluster, other: Cluster, border: list[Element], k: int
) -> bool:
    """Carry out the valid plan with the highest SV-index, if that beats the present one.

    The index is taken over the pair alone. With a third cluster in view, three equal clusters
    would never merge, as no single merge would take away anyone's runner-up.
    """
    plans = list(valid_plans(assignment, one, other, border, k))
    if not plans:
        return False
    kinds = (border, one.cores, one.satellites, other.cores, other.satellites)
    witnesses = dict.fromkeys(chain.from_iterable(islice(kind, _WITNESSES) for kind in kinds))
    best, highest = None, sv_index(assignment, witnesses, (one, other))
    for plan in plans:
        origins = [assignment.home[mover] for mover in plan.movers]
        _carry_out(assignment, plan)
        index = sv_index(assignment, witnesses, (one, other, plan.target))
        if index > highest and _would_last(assignment, plan):
            best, highest = plan, index
        for mover, origin in zip(plan.movers, origins, strict=True):
            assignment.move(mover, origin)
    if best is not None:
        _carry_out(assignment, best)
    return best is not None


def _carry_out(assignment: Assignment, plan: Plan) -> None:
    for mover in plan.movers:
        assignment.move(mover, plan.target)


def _would_last(assignment: Assignment, plan: Plan) -> bool:
    """Satellites that move without a core must end in their best place, or they would move back."""
    return any(mover.is_core for mover in plan.movers) or all(
        assignment.best_place(mover, assignment.standing(mover)) is plan.target
        for mover in plan.movers
    )
