"""The paper's algorithm Cluster: a greedy start, then adjusting while the SV-index rises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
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
    start_greedily(assignment)
    return assignment, adjust(assignment, k)


def start_greedily(assignment: Assignment) -> bool:
    """Put each satellite that is alone, in turn, in its best cluster. Says whether any joined."""
    placed = len(assignment.home)
    for satellite in assignment.satellites:
        if satellite not in assignment.home:
            place = assignment.best_place(satellite, assignment.standing(satellite))
            assignment.move(satellite, place)
    return len(assignment.home) > placed


def adjust(assignment: Assignment, k: int) -> Standings:
    """Move satellites to their best places and re-cluster candidate pairs, until nothing changes.

    Two satellites can chase each other for ever, so the rounds are counted. Each looks only at the
    elements near a cluster that the last one changed.
    """
    standings: Standings = {}
    due = assignment.satellites + assignment.cores
    for _ in range(assignment.settings.adjusting_rounds):
        changed: set[Cluster | None] = set()
        for element in due:
            standing = standings[element] = assignment.standing(element)
            if not element.is_core:
                home, place = assignment.home.get(element), assignment.best_place(element, standing)
                if place is not home:
                    assignment.move(element, place)
                    changed |= {home, place}
        for (one, other), border in candidate_pairs(assignment, {e: standings[e] for e in due}):
            changed |= _adjust_pair(assignment, one, other, border, changed, k)
        changed.discard(None)
        if not changed:
            return standings
        due = [
            element
            for element, standing in standings.items()
            if assignment.home.get(element) in changed
            or standing.runner_up in changed
            or not changed.isdisjoint(assignment.candidates(element))
        ]
    return standings | {element: assignment.standing(element) for element in due}


def _adjust_pair(
    assignment: Assignment,
    one: Cluster,
    other: Cluster,
    border: list[Element],
    changed: set[Cluster | None],
    k: int,
) -> set[Cluster]:
    if one in changed or other in changed:
        # The change may have settled this border, or put it between other clusters.
        pairs = candidate_pairs(assignment, {e: assignment.standing(e) for e in border})
        if not pairs:
            return set()
        (one, other), border = pairs[0]
    plan = recluster(assignment, one, other, border, k)
    return {one, other, plan.target} if plan else set()


def candidate_pairs(
    assignment: Assignment, standings: Standings
) -> list[tuple[tuple[Cluster, Cluster], list[Element]]]:
    """The pairs of clusters that have border elements, with those, by falling benefit."""
    borders: dict[tuple[Cluster, Cluster], list[Element]] = {}
    benefit: dict[tuple[Cluster, Cluster], float] = {}
    for element, standing in standings.items():
        one, other = assignment.home.get(element), standing.runner_up
        if one is None or other is None or one is other:
            continue
        silhouette = score(standing, assignment.settings)
        if silhouette <= assignment.settings.border_threshold:
            pair = (one, other) if one.head.id < other.head.id else (other, one)
            borders.setdefault(pair, []).append(element)
            benefit[pair] = benefit.get(pair, 0.0) + element.votes * (1 - silhouette)
    return sorted(borders.items(), key=lambda item: -round(benefit[item[0]], PLACES))


def recluster(
    assignment: Assignment, one: Cluster, other: Cluster, border: list[Element], k: int
) -> Plan | None:
    """Carry out the valid plan with the highest SV-index, if that beats the present one.

    The index is taken over the pair alone. With a third cluster in view, three equal clusters
    would never merge, as no single merge would take away anyone's runner-up.
    """
    plans = list(valid_plans(assignment, one, other, border, k))
    if not plans:
        return None
    kinds = (border, one.cores, one.satellites, other.cores, other.satellites)
    witnesses = dict.fromkeys(chain.from_iterable(islice(kind, _WITNESSES) for kind in kinds))
    tried = []
    for plan in plans:
        with _trial(assignment, plan):
            if _would_last(assignment, plan):
                tried.append((sv_index(assignment, witnesses, (one, other, plan.target)), plan))
    if not tried:
        return None
    index, best = max(tried, key=lambda trial: trial[0])
    if index <= sv_index(assignment, witnesses, (one, other)):
        return None
    for mover in best.movers:
        assignment.move(mover, best.target)
    return best


@contextmanager
def _trial(assignment: Assignment, plan: Plan) -> Iterator[None]:
    origins = {mover: assignment.home[mover] for mover in plan.movers}
    for mover in origins:
        assignment.move(mover, plan.target)
    yield
    for mover, origin in origins.items():
        assignment.move(mover, origin)


def _would_last(assignment: Assignment, plan: Plan) -> bool:
    """Satellites that move without a core must end in their best place, or they would move back."""
    return any(mover.is_core for mover in plan.movers) or all(
        assignment.best_place(mover, assignment.standing(mover)) is plan.target
        for mover in plan.movers
    )
