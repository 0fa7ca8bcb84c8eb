"""The objective: the Silhouette Validation Index, or SV-index."""

from collections.abc import Iterable, Sequence

from grouplink_core.clustering.assignment import Assignment, Standing
from grouplink_core.clustering.elements import Cluster, Element
from grouplink_core.clustering.similarity import PLACES
from grouplink_core.config import ClusteringSettings


def silhouette(a: float, b: float, settings: ClusteringSettings) -> float:
    """The paper's S(e), from the similarities to an element's own cluster and to the next best.

    `b` is at least what a mere namesake would score. Otherwise a merge that leaves no other cluster
    in sight would always look perfect.

    >>> round(silhouette(0.9, 0.5, ClusteringSettings()), 3)
    0.446
    """
    namesake = settings.common_weight / (settings.common_weight + settings.dominant_weight)
    a, b = min(a, 1.0), min(max(b, namesake), 1.0)
    return round((a - b + settings.alpha) / (max(a, b) + settings.beta), PLACES)


def score(standing: Standing, settings: ClusteringSettings) -> float:
    return silhouette(standing.similarity, standing.runner_up_similarity, settings)


def sv_index(
    assignment: Assignment, elements: Iterable[Element], among: Sequence[Cluster] | None = None
) -> float:
    """The mean S(e) of some elements. If `among` is given, b(e) comes from those clusters only."""
    total, count = 0.0, 0
    for element in elements:
        total += element.votes * score(assignment.standing(element, among), assignment.settings)
        count += element.votes
    return round(total / count, PLACES)
