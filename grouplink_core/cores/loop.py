"""The paper's Core algorithm: screen, split, drop the separators, and repeat."""

from collections.abc import Callable

from grouplink_core.cores.graph import Graph, Node
from grouplink_core.cores.screening import screen
from grouplink_core.cores.splitting import split

Split = Callable[[Graph, int, bool], list[Graph]]


def find_cores(graph: Graph, k: int, split: Split = split) -> list[set[Node]]:
    """The k-cores: disjoint, k-robust sets of nodes with two or more records. Uses up the graph.

    Splitting ends at the maximal k-robust subgraphs, and marks the nodes that lie in more than one.
    Both are properties of the graph, so no order of nodes or choice of cut changes the result.

    >>> find_cores(Graph.of([{1, 2, 3}, {3, 4}]), k=1)
    [{1, 2}]

    For the paper's experiment with Screen alone, pass a `split` that splits nothing:

    >>> find_cores(Graph.of([{1, 2}, {2, 3}, {3, 4}, {4, 1}]), k=2, split=lambda *_: [])
    [{1, 2, 3, 4}]
    """
    cores = []
    queue = [graph]
    while queue:
        graph = queue.pop()
        if not _may_hold_core(graph):
            continue
        parts, robust = screen(graph, k)
        queue += parts
        if not robust:
            components = list(graph.components())
            if len(components) > 1 or not _may_hold_core(graph):
                queue += map(graph.subgraph, components)
                continue
        queue += split(graph, k, robust)
        if graph.separators:
            queue.append(graph.subgraph(graph.nodes - graph.separators))
        elif _may_hold_core(graph):
            cores.append(graph.nodes)
    return cores


def _may_hold_core(graph: Graph) -> bool:
    return graph.weight(graph.nodes - graph.separators) > 1
