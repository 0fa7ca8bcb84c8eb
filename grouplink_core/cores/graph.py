"""The similarity graph, held as an inverted index so that no clique's edges are ever listed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Self

Node = int
Clique = int


class Graph:
    """A subgraph of the simplified index, which shrinks in place as parts are split off.

    Splitting a part off costs the size of the part and not of the rest. That is what keeps a long
    path of cliques, or a hub with thousands of neighbours, from taking quadratic time.
    """

    __slots__ = ("cliques", "members", "nodes", "separators", "weights")

    def __init__(
        self,
        cliques: Mapping[Node, Sequence[Clique]],
        weights: Mapping[Node, int],
        nodes: Iterable[Node],
        separators: Iterable[Node] = (),
    ) -> None:
        self.cliques = cliques
        """The v-cliques of each node. Shared between subgraphs, like `weights`."""
        self.weights = weights
        """How many records each node stands for."""
        self.nodes = set(nodes)
        self.separators = set(separators)
        """Nodes that still hold this subgraph together, but can be in none of its cores."""
        self.members: defaultdict[Clique, set[Node]] = defaultdict(set)
        for node in self.nodes:
            for clique in cliques[node]:
                self.members[clique].add(node)

    @classmethod
    def of(
        cls, v_cliques: Iterable[Iterable[Node]], weights: Mapping[Node, int] | None = None
    ) -> Self:
        """The graph of some v-cliques. Without weights, each node is one record."""
        cliques: dict[Node, list[Clique]] = {}
        for clique, members in enumerate(v_cliques):
            for node in set(members):
                cliques.setdefault(node, []).append(clique)
        return cls(cliques, weights or dict.fromkeys(cliques, 1), cliques)

    def weight(self, nodes: Iterable[Node]) -> int:
        return sum(map(self.weights.__getitem__, nodes))

    def subgraph(self, nodes: set[Node]) -> "Graph":
        return Graph(self.cliques, self.weights, nodes, nodes & self.separators)

    def remove(self, nodes: Collection[Node]) -> set[Clique]:
        """Delete nodes, and return the cliques that lost some of their members but not all."""
        shrunk = set()
        for node in nodes:
            for clique in self.cliques[node]:
                self.members[clique].remove(node)
                if self.members[clique]:
                    shrunk.add(clique)
                else:
                    del self.members[clique]
                    shrunk.discard(clique)
        for node in list(nodes):
            self.nodes.remove(node)
            self.separators.discard(node)
        return shrunk

    def detach(self, side: set[Node]) -> "Graph":
        """Move out a side that few nodes separate from the rest, with a copy of those nodes.

        As in the paper's Split, both halves keep the separator, marked, so that no clique is broken
        before all that depends on it is known.
        """
        touched = {clique for node in side for clique in self.cliques[node]}
        part = self.subgraph(side.union(*(self.members[clique] for clique in touched)))
        for node in part.nodes - side:
            self.separators.add(node)
            # A border node with no neighbour beyond the part separates nothing from it.
            if any(len(part.members[c]) < len(self.members[c]) for c in self.cliques[node]):
                part.separators.add(node)
        self.remove(side)
        return part

    def components(self) -> Iterator[set[Node]]:
        """The nodes of each connected component."""
        unseen = set(self.members)
        while unseen:
            component: set[Node] = set()
            stack = [unseen.pop()]
            while stack:
                for node in self.members[stack.pop()] - component:
                    component.add(node)
                    found = unseen.intersection(self.cliques[node])
                    unseen -= found
                    stack += found
            yield component
