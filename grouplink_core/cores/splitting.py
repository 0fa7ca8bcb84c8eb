"""The paper's Split: find the separators that screening cannot see, and split at them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random

from grouplink_core.cores.cuts import Targets, min_vertex_cut
from grouplink_core.cores.graph import Clique, Graph, Node

# With fewer separators than one in this many nodes, testing around each beats screening afresh.
# It changes the time only.
SPARSE = 50


def split(graph: Graph, k: int, robust: bool = False) -> list[Graph]:
    """Split parts off at separators of at most k records, until what is left is k-robust.

    `robust` says that it is already. While the separators marked in it are few, they are taken out
    here and the rest is split again: each removal can expose one more, all along a path.

    >>> graph = Graph.of([{1, 2, 3}, {1, 2, 4}, {3, 5, 6}, {4, 5, 6}])
    >>> parts = split(graph, k=2)
    >>> all(part.nodes >= part.separators > set() for part in [graph, *parts])
    True
    """
    parts = [] if robust else _split_between(graph, set(graph.nodes), k)
    while 0 < len(graph.separators) * SPARSE < len(graph.nodes):
        parts += _remove_separators(graph, k)
    return parts


def _remove_separators(graph: Graph, k: int) -> list[Graph]:
    """Take the separators out of a k-robust graph, and split it until it is k-robust again.

    A new cut must pass through one of the holes, so only the rim of each is tested.
    """
    holes = list(graph.subgraph(graph.separators).components())
    graph.remove(graph.separators)
    graph.separators = set()  # an emptied set keeps its size, which each scan would pay for
    # Of any k + 1 members of a clique, one is outside the cut and stands for the rest.
    rims = [
        {
            member
            for node in hole
            for clique in graph.cliques[node]
            for member in islice(graph.members.get(clique, ()), k + 1)
        }
        for hole in holes
    ]
    parts = []
    for rim in rims:
        if not rim <= graph.nodes:  # holes have grown into each other
            return parts + _split_between(graph, graph.separators.union(*rims) & graph.nodes, k)
        parts += _split_between(graph, rim, k)
    return parts


def _split_between(graph: Graph, nodes: set[Node], k: int) -> list[Graph]:
    """Split until no k records part any two of the nodes, or of the separators found on the way."""
    parts: list[Graph] = []
    # What a sweep proved may have rested on a part that it split off later, so the last finds none.
    while found := list(_sweep(graph, nodes, k)):
        parts += found
        nodes = nodes.union(*(part.nodes for part in found)) & graph.nodes
    return parts


def _sweep(graph: Graph, nodes: set[Node], k: int) -> Iterator[Graph]:
    """Even's connectivity test: each node needs k + 1 disjoint paths to those already accepted.

    In random order the accepted nodes soon lie everywhere, so the paths are short even on a ring.
    The order changes which cut is found first, but not the cores.
    """
    pending = sorted(nodes)
    Random(0).shuffle(pending)
    waiting: defaultdict[Clique, list[Node]] = defaultdict(list)
    for node in pending:
        for clique in graph.cliques[node]:
            waiting[clique].append(node)

    accepted = Targets(graph)
    while pending:
        node = pending.pop()
        if node not in graph.nodes or node in accepted.weights:
            continue
        if side := _find_cut(graph, node, accepted, k):
            part = graph.detach(side)
            for member in part.nodes:
                accepted.discard(member)
            pending += node, *(part.nodes - side)  # the separator has just lost neighbours
            yield part
        else:
            accepted.add(node, graph.weights[node])
            for clique in graph.cliques[node]:
                if accepted.weight_in[clique] > k:
                    pending += waiting.pop(clique, ())  # these now pass without a flow


def _find_cut(graph: Graph, node: Node, accepted: Targets, k: int) -> set[Node] | None:
    ends: Iterable[Targets] = [accepted]
    if accepted.total <= k:  # so few could all be in the cut, and are tested one by one
        ends = (Targets.single(graph, other, k) for other in accepted.weights)
    return next(filter(None, (min_vertex_cut(graph, node, end, k) for end in ends)), None)
