"""The paper's Split: find the separators that screening cannot see, and split at them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from random import Random

from grouplink_core.cores.cuts import Cut, Earlier, Ranking, Single, Targets, paths_or_cut
from grouplink_core.cores.graph import Graph, Node

# With fewer separators than one in this many nodes, mending proofs beats screening afresh.
# It changes the time only.
SPARSE = 8


def split(graph: Graph, k: int, robust: bool = False) -> list[Graph]:
    """Split parts off at separators of at most k records, until what is left is k-robust.

    `robust` says that it is already. While the separators marked in it are few, they are taken out
    here and the rest is split again: each removal can expose one more, all along a path.

    >>> graph = Graph.of([{1, 2, 3}, {1, 2, 4}, {3, 5, 6}, {4, 5, 6}])
    >>> parts = split(graph, k=2)
    >>> all(part.nodes >= part.separators > set() for part in [graph, *parts])
    True
    """
    if robust and not _has_few_separators(graph):
        return []
    test = _ConnectivityTest(graph, k)
    parts = [] if robust else list(test.split_off())
    while _has_few_separators(graph):
        test.forget(graph.separators)
        graph.remove(graph.separators)
        graph.separators = set()  # an emptied set keeps its size, which each scan would pay for
        parts += test.split_off()
    return parts


def _has_few_separators(graph: Graph) -> bool:
    return bool(graph.separators) and len(graph.separators) * SPARSE < len(graph.nodes)


class _ConnectivityTest:
    """Even's test: a graph is k-robust if each node has k + 1 disjoint paths to those before it.

    In random order the earlier nodes soon lie everywhere, so the paths are short even on a ring.
    The order changes which cut is found first, but not the cores. Each node's paths are kept as its
    proof, so that when nodes leave the graph only the proofs that ran through them are redone.
    """

    def __init__(self, graph: Graph, k: int) -> None:
        self.graph, self.k = graph, k
        self.ranking = Ranking(graph)
        self.proofs: dict[Node, list[Node]] = {}
        self.dependants: defaultdict[Node, list[Node]] = defaultdict(list)
        self.unproven: list[tuple[int, Node]] = []
        """A heap with the latest first, whose paths are shortest and whose cuts are cheapest."""
        self.unranked = sorted(graph.nodes)
        Random(0).shuffle(self.unranked)

    def split_off(self) -> Iterator[Graph]:
        """Detach a part at each cut that is met, until every node that is left has a proof."""
        while (node := self._next()) is not None:
            if cut := self._prove(node):
                heappush(self.unproven, (-self.ranking.ranks[node], node))
                part = self.graph.detach(cut.side)
                self.forget(cut.side)
                self.unranked += part.nodes - cut.side  # the separator has just lost neighbours
                yield part

    def forget(self, nodes: Iterable[Node]) -> None:
        """Withdraw the proofs that rest on nodes which leave the graph."""
        for node in nodes:
            self.ranking.discard(node)
            self.proofs.pop(node, None)
            for dependant in self.dependants.pop(node, ()):
                if node in self.proofs.get(dependant, ()):
                    del self.proofs[dependant]
                    heappush(self.unproven, (-self.ranking.ranks[dependant], dependant))

    def _next(self) -> Node | None:
        while self.unranked:
            node = self.unranked.pop()
            if node in self.graph.nodes and node not in self.ranking.ranks:
                self.ranking.add(node)
                return node
        while self.unproven:
            _, node = heappop(self.unproven)
            if node in self.graph.nodes:
                return node
        return None

    def _prove(self, node: Node) -> Cut | None:
        earlier = Earlier(self.ranking, self.ranking.ranks[node])
        ends: list[Targets] = [earlier]
        if sum((first := earlier.some(self.k)).values()) <= self.k:
            # So few could all be in the cut, and are tested one by one.
            ends = [Single(self.graph, other) for other in first]
        proof: list[Node] = []
        for targets in ends:
            found = paths_or_cut(self.graph, node, targets, self.k)
            if isinstance(found, Cut):
                return found
            proof += found.nodes
        self.proofs[node] = proof
        for other in proof:
            self.dependants[other].append(node)
        return None
