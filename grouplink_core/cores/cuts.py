"""Minimum vertex cuts on igraph, in a flow network over only the neighbourhood that decides."""

from collections import OrderedDict, defaultdict, deque
from collections.abc import Collection
from dataclasses import dataclass
from itertools import count, islice

from grouplink_core.cores.graph import Clique, Graph, Node


class Ranking:
    """Nodes in the order in which they were added, overall and within each clique."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        # A plain dict is slow to give its first keys once many have been deleted.
        self.ranks: OrderedDict[Node, int] = OrderedDict()
        self.members: defaultdict[Clique, OrderedDict[Node, int]] = defaultdict(OrderedDict)
        self._next = count()

    def add(self, node: Node) -> None:
        rank = self.ranks[node] = next(self._next)
        for clique in self.graph.cliques[node]:
            self.members[clique][node] = rank

    def discard(self, node: Node) -> None:
        if self.ranks.pop(node, None) is not None:
            for clique in self.graph.cliques[node]:
                del self.members[clique][node]


@dataclass(slots=True)
class Earlier:
    """As the ends of paths, all nodes that are ranked before `rank`."""

    ranking: Ranking
    rank: int

    def __contains__(self, node: Node) -> bool:
        return self.ranking.ranks.get(node, self.rank) < self.rank

    def some(self, records: int, clique: Clique | None = None) -> dict[Node, int]:
        """Those of a clique, or of the graph, but no more than it takes to pass `records`."""
        found = {}
        ranks = self.ranking.ranks if clique is None else self.ranking.members[clique]
        for node, rank in ranks.items():
            if rank >= self.rank or records < 0:
                break
            found[node] = self.ranking.graph.weights[node]
            records -= found[node]
        return found

    def fewer_than(self, nodes: int) -> bool:
        return next(islice(self.ranking.ranks.values(), nodes, None), self.rank) >= self.rank


@dataclass(slots=True)
class Single:
    """As the end of paths, one node, which counts as too heavy to be cut itself."""

    graph: Graph
    node: Node

    def __contains__(self, node: Node) -> bool:
        return node == self.node

    def some(self, records: int, clique: Clique | None = None) -> dict[Node, int]:
        if clique is None or clique in self.graph.cliques[self.node]:
            return {self.node: records + 1}
        return {}


Targets = Earlier | Single


@dataclass(slots=True)
class Paths:
    """More than k disjoint paths lead from the source to the targets, through these nodes."""

    nodes: Collection[Node]


@dataclass(slots=True)
class Cut:
    """At most k records part this side from the rest of the graph."""

    side: set[Node]


class FlowNetwork:
    """The paper's flow network, over the `size` or so nodes that are nearest to a source.

    A node is an arc whose capacity is its number of records. A clique is a hub, with an arc to and
    from each member, so that its size and not its square is paid for.
    """

    TARGETS, BEYOND, SOURCE = 0, 1, 2
    """Fixed vertices: all targets, all that lies outside the network, and the source's way in."""

    def __init__(self, graph: Graph, source: Node, targets: Targets, k: int, size: int) -> None:
        self.graph, self.targets, self.k = graph, targets, k
        self.vertices = self.SOURCE
        self.entries: dict[Node, int] = {}
        self.arc_of: dict[Node, int] = {}
        self.hubs: dict[Clique, int] = {}
        self.unexplored: deque[Clique] = deque()
        self.arcs: list[tuple[int, int]] = [(self.TARGETS, self.BEYOND)]
        self.capacities = [k + 1]
        self.reached = 0

        self._add_node(source, k + 1)
        partial = []
        while self.unexplored:
            clique = self.unexplored.popleft()
            if not self._explore(clique, size):
                partial.append(clique)
        for clique in partial:
            if any(node not in self.entries for node in graph.members[clique]):
                self._join(self.hubs[clique], self.BEYOND)

        import igraph  # slow to import, and most inputs never need a flow

        # igraph reports the least side at the far end of a flow, so the arcs point to the source.
        self.network = igraph.Graph(self.vertices, [(b, a) for a, b in self.arcs], directed=True)

    def paths(self) -> Paths | None:
        if self.reached <= self.k:
            return None
        flow = self.network.maxflow(self.TARGETS, self.SOURCE, self.capacities)
        if flow.value <= self.k:
            return None
        carried = flow.flow
        return Paths([node for node, arc in self.arc_of.items() if carried[arc]])

    def cut(self) -> Cut | None:
        """The source's side of a cut of at most k records, if that side lies in the network."""
        cut = self.network.st_mincut(self.BEYOND, self.SOURCE, self.capacities)
        if cut.value > self.k:
            return None
        side = set(cut.partition[1])
        return Cut({node for node, way_in in self.entries.items() if way_in + 1 in side})

    def _join(self, tail: int, head: int) -> None:
        self.arcs.append((tail, head))
        self.capacities.append(self.k + 1)

    def _add_node(self, node: Node, capacity: int) -> None:
        way_in = self.entries[node] = self.vertices
        way_out = way_in + 1
        self.vertices += 2
        self.arc_of[node] = len(self.arcs)
        arcs = [(way_in, way_out)]
        if node in self.targets:
            arcs.append((way_out, self.TARGETS))
            self.reached += capacity
        else:
            for clique in self.graph.cliques[node]:
                if clique not in self.hubs:
                    self.hubs[clique] = self.vertices
                    self.vertices += 1
                    self.unexplored.append(clique)
                arcs += (way_out, self.hubs[clique]), (self.hubs[clique], way_in)
        self.arcs += arcs
        # No cut of interest exceeds k, so k + 1 serves as infinity.
        self.capacities += [min(capacity, self.k + 1)] + [self.k + 1] * (len(arcs) - 1)

    def _explore(self, clique: Clique, size: int) -> bool:
        """Add a clique's members. If there is room only for its targets, return False."""
        ends = self.targets.some(self.k, clique)
        for node, weight in ends.items():
            if node not in self.entries:
                self._add_node(node, weight)
            self._join(self.hubs[clique], self.entries[node])
        if sum(ends.values()) > self.k:
            return True  # no cut parts the clique from them, so its other members do not matter
        members = self.graph.members[clique]
        if len(self.entries) + len(members) > size:
            return False
        for node in members:
            if node not in self.entries:
                self._add_node(node, self.graph.weights[node])
        return True


def paths_or_cut(graph: Graph, source: Node, targets: Targets, k: int) -> Paths | Cut:
    """Menger's two alternatives, between a node and targets of more than k records.

    The network grows until it decides. It grows from both ends, so that a cut costs about as much
    as its smaller side.
    """
    neighbours: dict[Node, int] = {}
    for clique in graph.cliques[source]:
        neighbours |= targets.some(k, clique)
        if sum(neighbours.values()) > k:
            return Paths(neighbours)
    size = 16
    while True:
        network = FlowNetwork(graph, source, targets, k, size)
        if found := network.paths() or network.cut():
            return found
        if isinstance(targets, Single) or targets.fewer_than(size):
            other_end = next(iter(targets.some(0)))
            if found := FlowNetwork(graph, other_end, Single(graph, source), k, size).cut():
                return found
        size *= 3
