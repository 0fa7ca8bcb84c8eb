"""Minimum vertex cuts on igraph, in a flow network over only the neighbourhood that decides."""

from collections import Counter, defaultdict, deque

from grouplink_core.cores.graph import Clique, Graph, Node


class Targets:
    """The nodes at which paths may end, indexed by clique so that no large clique is scanned."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.weights: dict[Node, int] = {}
        self.total = 0
        self.members: defaultdict[Clique, set[Node]] = defaultdict(set)
        self.weight_in: Counter[Clique] = Counter()

    @classmethod
    def single(cls, graph: Graph, node: Node, k: int) -> "Targets":
        """One node, too heavy to be cut itself."""
        targets = cls(graph)
        targets.add(node, k + 1)
        return targets

    def add(self, node: Node, weight: int) -> None:
        self.weights[node] = weight
        self.total += weight
        for clique in self.graph.cliques[node]:
            self.members[clique].add(node)
            self.weight_in[clique] += weight

    def discard(self, node: Node) -> None:
        weight = self.weights.pop(node, 0)
        if weight:
            self.total -= weight
            for clique in self.graph.cliques[node]:
                self.members[clique].remove(node)
                self.weight_in[clique] -= weight

    def surround(self, node: Node, k: int) -> bool:
        """Whether more than k records of the targets are the node's own neighbours."""
        neighbours: set[Node] = set()
        for clique in self.graph.cliques[node]:
            if self.weight_in[clique] > k:
                return True
            neighbours.update(self.members[clique])
        return sum(self.weights[neighbour] for neighbour in neighbours) > k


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

    def connects(self) -> bool:
        """Whether more than k disjoint paths lead from the source to the targets."""
        if self.reached <= self.k:
            return False
        flow: float = self.network.maxflow_value(self.TARGETS, self.SOURCE, self.capacities)
        return flow > self.k

    def cut_off(self) -> set[Node] | None:
        """The source's side of a cut of at most k records, if that side lies in the network."""
        cut = self.network.st_mincut(self.BEYOND, self.SOURCE, self.capacities)
        if cut.value > self.k:
            return None
        side = set(cut.partition[1])
        return {node for node, way_in in self.entries.items() if way_in + 1 in side}

    def _join(self, tail: int, head: int) -> None:
        self.arcs.append((tail, head))
        self.capacities.append(self.k + 1)

    def _add_node(self, node: Node, capacity: int) -> None:
        way_in = self.entries[node] = self.vertices
        way_out = way_in + 1
        self.vertices += 2
        arcs = [(way_in, way_out)]
        if node in self.targets.weights:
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
        members = self.graph.members[clique]
        if self.targets.weight_in[clique] > self.k:
            self.reached += self.k + 1
            self._join(self.hubs[clique], self.TARGETS)
            return True
        whole = len(self.entries) + len(members) <= size
        for node in members if whole else self.targets.members[clique]:
            if node not in self.entries:
                self._add_node(node, self.graph.weights[node])
            if node in self.targets.weights:
                self._join(self.hubs[clique], self.entries[node])
        return whole


def min_vertex_cut(graph: Graph, source: Node, targets: Targets, k: int) -> set[Node] | None:
    """One side of a cut of at most k records, or None if no such cut parts source from targets.

    The network grows until it decides. It grows from both ends, so that a cut costs about as much
    as its smaller side.
    """
    if targets.surround(source, k):
        return None
    size = 16
    while True:
        network = FlowNetwork(graph, source, targets, k, size)
        if network.connects():
            return None
        side = network.cut_off()
        if not side and len(targets.weights) < size:
            other_end = next(iter(targets.weights))
            side = FlowNetwork(
                graph, other_end, Targets.single(graph, source, k), k, size
            ).cut_off()
        if side:
            return side
        size *= 3
