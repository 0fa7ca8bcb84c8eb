"""Clustering a block of near spellings, which have no values to compare, by their ties' chances.

The two most similar clusters merge, again and again. Similarity is the mean chance of the ties
between them, in which a tie that is expected and missing counts as 0. So one tie joins two lone
spellings, and does not join two large companies. One more 0 is always counted, so that several ties
go before a single one: the two ends of a bridge go home before they can join each other.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from grouplink_core.config import ClusteringSettings


class Ties(NamedTuple):
    number: int
    thousandths: int
    """The sum of their chances. It is a whole number, so that no order of adding changes it."""


@dataclass(slots=True)
class Spellings:
    """A cluster. At first it is one core or one satellite."""

    size: int
    has_company_id: bool
    elements: list[int]
    ties: dict[int, Ties] = field(default_factory=dict)
    """To each cluster that it has a tie with."""


def merge_by_chances(
    clusters: dict[int, Spellings], settings: ClusteringSettings
) -> Iterable[Spellings]:
    """Merge the clusters of one block in place. Their keys come from content, and break ties."""

    def entry(key: int, other_key: int) -> tuple[float, int, int]:
        similarity = _similarity(clusters[key], clusters[other_key], other_key, settings)
        return -similarity, min(key, other_key), max(key, other_key)

    queue = [
        entry(key, other) for key, one in clusters.items() for other in one.ties if key < other
    ]
    heapify(queue)
    while queue and -queue[0][0] >= settings.spelling_threshold:
        _, key, other = queued = heappop(queue)
        if key not in clusters or other not in clusters:
            continue
        if (now := entry(key, other)) != queued:
            heappush(queue, now)  # one of them has grown since
            continue
        if len(clusters[key].ties) < len(clusters[other].ties):
            key, other = other, key
        for neighbour in _absorb(clusters, key, other):
            heappush(queue, entry(key, neighbour))
    return clusters.values()


def _similarity(one: Spellings, other: Spellings, key: int, settings: ClusteringSettings) -> float:
    if one.has_company_id and other.has_company_id:
        return 0
    number, thousandths = one.ties[key]
    expected = min(one.size * other.size, settings.expected_ties * min(one.size, other.size))
    return thousandths / (max(number, expected) + 1) / 1000


def _absorb(clusters: dict[int, Spellings], key: int, gone_key: int) -> Iterable[int]:
    """Move one cluster into another, and return the clusters whose ties moved with it."""
    kept, gone = clusters[key], clusters.pop(gone_key)
    kept.size += gone.size
    kept.has_company_id |= gone.has_company_id
    kept.elements += gone.elements
    del kept.ties[gone_key], gone.ties[key]
    for neighbour, moved in gone.ties.items():
        number, thousandths = kept.ties.get(neighbour, (0, 0))
        both = Ties(number + moved.number, thousandths + moved.thousandths)
        kept.ties[neighbour] = clusters[neighbour].ties[key] = both
        del clusters[neighbour].ties[gone_key]
    return gone.ties
