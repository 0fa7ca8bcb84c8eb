"""The baselines that cluster single records from their pairwise similarities."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

import igraph

Record = int
Grouping = dict[Record, int]
"""A label for each record that has one. The others are alone."""

# Within one link, every record is paired with this many others. All pairs of a large chain would
# take hours, and these keep it connected, with the same few records as its centres.
PARTNERS = 12

# Two clusters are compared through this many records of each.
_SAMPLE = 4


class Edge(NamedTuple):
    similarity: float
    one: Record
    other: Record


def pairs(links: Mapping[Record, Iterable[int]]) -> set[tuple[Record, Record]]:
    """The pairs to compare: each record with the first holders of each of its links."""
    first: dict[int, list[Record]] = {}
    found: set[tuple[Record, Record]] = set()
    for record in sorted(links):
        for link in links[record]:
            holders = first.setdefault(link, [])
            found.update((holder, record) for holder in holders)
            if len(holders) < PARTNERS:
                holders.append(record)
    return found


def partition(edges: Sequence[Edge], threshold: float) -> Grouping:
    """Partition: the connected components of the pairs that reach the threshold."""
    return _components(list(_scan(edges, threshold)))


def center(edges: Sequence[Edge], threshold: float) -> Grouping:
    """Center: of two free records the first becomes a centre, and only centres take members."""
    return _stars(edges, threshold)[0]


def merge_center(edges: Sequence[Edge], threshold: float) -> Grouping:
    """Merge: as Center, but two clusters merge if the centre of one is like any of the other."""
    centres, bridges = _stars(edges, threshold)
    return _components([*centres.items(), *bridges])


def agglomerate(
    edges: Sequence[Edge], threshold: float, similarity: Callable[[Record, Record], float]
) -> Grouping:
    """Yoshida's first stage: clusters merge if their records are similar enough on average."""
    labels: Grouping = {}
    members: dict[int, list[Record]] = {}
    for pair in _scan(edges, threshold):
        one, other = (labels.get(record, record) for record in pair)
        if one == other:
            continue
        these, those = members.get(one, [one]), members.get(other, [other])
        mean = fmean(similarity(a, b) for a in these[:_SAMPLE] for b in those[:_SAMPLE])
        if round(mean, 9) >= threshold:
            if len(these) < len(those):
                one, other, these, those = other, one, those, these
            these.extend(those)
            members[one] = these
            members.pop(other, None)
            labels.update(dict.fromkeys([one, *those], one))
    return labels


def _scan(edges: Sequence[Edge], threshold: float) -> Iterator[tuple[Record, Record]]:
    """The pairs that reach the threshold, the most similar first."""
    kept = [
        (-similarity, one, other) for similarity, one, other in edges if similarity >= threshold
    ]
    return ((one, other) for _, one, other in sorted(kept))


def _stars(edges: Sequence[Edge], threshold: float) -> tuple[Grouping, list[tuple[Record, Record]]]:
    """The centre of each record, and the pairs that tie a centre to another cluster."""
    centres: Grouping = {}
    bridges = []
    for one, other in _scan(edges, threshold):
        if one not in centres and other not in centres:
            centres[one] = one
        for centre, record in ((one, other), (other, one)):
            if centres.get(centre) == centre and centres.setdefault(record, centre) != centre:
                bridges.append((centre, record))
    return centres, bridges


def _components(ties: Sequence[tuple[Record, Record]]) -> Grouping:
    vertices: dict[Record, int] = {}
    edges = [[vertices.setdefault(record, len(vertices)) for record in tie] for tie in ties]
    membership = igraph.Graph(n=len(vertices), edges=edges).connected_components().membership
    return dict(zip(vertices, membership, strict=True))
