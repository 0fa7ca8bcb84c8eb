"""Brute force, sharing no code with the product. `near` gives each record's neighbours."""

from collections import Counter
from functools import cache
from itertools import combinations

from tests.cores.support import as_sets


def components(near, nodes):
    left = set(nodes)
    while left:
        component, stack = set(), [left.pop()]
        while stack:
            component.add(node := stack.pop())
            stack += near[node] & left
            left -= near[node]
        yield component


def is_robust(near, nodes, k):
    """The paper's definition: removing any k records or fewer leaves the rest connected."""
    return all(
        len(list(components(near, set(nodes) - set(removed)))) <= 1
        for size in range(k + 1)
        for removed in combinations(nodes, size)
    )


def cores_by_peeling(near, nodes, k):
    """Drop the records that lie in several maximal k-robust subgraphs, and repeat."""
    maximal = []
    for size in range(len(nodes), 0, -1):
        for subset in map(set, combinations(nodes, size)):
            if not any(subset <= found for found in maximal) and is_robust(near, subset, k):
                maximal.append(subset)
    count = Counter(node for subset in maximal for node in subset)
    kept = {node for node in nodes if count[node] == 1}
    if kept == set(nodes):
        return as_sets(subset for subset in maximal if len(subset) > 1)
    return cores_by_peeling(near, kept, k)


def maximal_partitionings(near, nodes, k):
    """The partitions into k-robust parts in which no two or more parts merge into one."""
    robust = cache(lambda part: is_robust(near, part, k))

    def extend(parts, left):
        if not left:
            yield parts
            return
        first, *rest = left
        for others in subsets(rest, 0):
            part = frozenset([first, *others])
            if robust(part) and not any(robust(part.union(*some)) for some in subsets(parts, 1)):
                yield from extend([*parts, part], [node for node in rest if node not in part])

    return list(extend([], sorted(nodes)))


def cores_by_definition(near, nodes, k):
    """The records that share a part in every maximal k-robust partitioning."""
    worlds = maximal_partitionings(near, nodes, k)
    together = {}
    for node in nodes:
        parts = tuple(part for world in worlds for part in world if node in part)
        together.setdefault(parts, set()).add(node)
    return as_sets(core for core in together.values() if len(core) > 1)


def subsets(items, smallest):
    for size in range(smallest, len(items) + 1):
        yield from combinations(items, size)
