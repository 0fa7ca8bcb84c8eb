"""The paper's v-unions and Screen: all that can be decided by counting overlaps, without flows."""

from collections import defaultdict
from itertools import combinations

from grouplink_core.cores.graph import Graph, Node


def v_unions(graph: Graph, k: int) -> list[set[Node]]:
    """Merge v-cliques, and unions of them, that share more than k records. Each is k-robust.

    >>> graph = Graph.of([{1, 2, 3}, {2, 3, 4}, {4, 5}])
    >>> sorted(map(sorted, v_unions(graph, k=1)))
    [[1, 2, 3, 4], [4, 5]]
    """
    if any(len(members) == len(graph.nodes) for members in graph.members.values()):
        return [set(graph.nodes)]
    unions = {clique: set(members) for clique, members in graph.members.items()}
    holders = {node: set(graph.cliques[node]) for node in graph.nodes}
    overlap: defaultdict[tuple[int, int], int] = defaultdict(int)
    for node, held_by in holders.items():
        for pair in combinations(sorted(held_by), 2):
            overlap[pair] += graph.weights[node]

    ready = [pair for pair, records in overlap.items() if records > k]
    while ready:
        small, large = ready.pop()
        if small not in unions or large not in unions:
            continue  # the union that took it over has its overlap, and is queued too
        if len(unions[small]) > len(unions[large]):
            small, large = large, small
        for node in unions.pop(small):
            held_by = holders[node]
            held_by.remove(small)
            if large in held_by:
                continue
            for other in held_by:
                pair = (large, other) if large < other else (other, large)
                overlap[pair] += graph.weights[node]
                if overlap[pair] > k:
                    ready.append(pair)
            held_by.add(large)
            unions[large].add(node)
    return list(unions.values())


class _Borders:
    """V-unions, with the number of records that each shares with the others kept up to date."""

    def __init__(self, graph: Graph, unions: list[set[Node]]) -> None:
        self.weights = graph.weights
        self.unions: dict[int, set[Node]] = {}
        self.border: list[int] = []
        self.holders: defaultdict[Node, set[int]] = defaultdict(set)
        self.changed: list[int] = []
        for union in sorted(unions, key=len, reverse=True):
            self.add(union)

    def add(self, union: set[Node]) -> None:
        """Take in a union, unless it lies inside another and so borders on nothing."""
        if any(union <= self.unions[other] for other in self.holders[next(iter(union))]):
            return
        number = len(self.border)
        self.unions[number] = union
        self.border.append(0)
        self.changed.append(number)
        for node in union:
            held_by = self.holders[node]
            if held_by:
                self.border[number] += self.weights[node]
            if len(held_by) == 1:
                self.border[min(held_by)] += self.weights[node]
            held_by.add(number)

    def discard(self, number: int) -> None:
        for node in self.unions.pop(number):
            held_by = self.holders[node]
            held_by.remove(number)
            if len(held_by) == 1:
                [last] = held_by
                self.border[last] -= self.weights[node]
                self.changed.append(last)


def screen(graph: Graph, k: int) -> tuple[list[Graph], bool]:
    """Split off each v-union whose border has at most k records, until there is none.

    Returns the parts, which are k-robust, and whether what is left in `graph` is known to be. If
    not, it is the paper's (k+1)-overlap graph, which only `split` can judge.

    >>> graph = Graph.of([{1, 2, 3}, {3, 4, 5}])
    >>> [part], robust = screen(graph, k=1)
    >>> part.separators, graph.separators, robust
    ({3}, {3}, True)
    """
    unions = v_unions(graph, k)
    if len(unions) == 1:
        return [], True
    borders = _Borders(graph, unions)
    parts: list[Graph] = []
    while borders.changed:
        number = borders.changed.pop()
        if number not in borders.unions or borders.border[number] > k:
            continue
        union = borders.unions[number]
        if len(union) == len(graph.nodes):
            return parts, True
        inside = {node for node in union if len(borders.holders[node]) == 1}
        if not inside:
            continue  # a border separates only if records remain on both sides
        parts.append(graph.detach(inside))
        borders.discard(number)
        # The border stays behind, and so do the edges within it.
        border = union - inside
        for remnant in graph.subgraph(border).members.values():
            borders.add(remnant)
    return parts, False
