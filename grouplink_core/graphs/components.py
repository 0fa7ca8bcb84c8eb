"""The connected components of a list of edges."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def connected_components(one: ArrayLike, other: ArrayLike) -> dict[str, NDArray[np.integer]]:
    """Each `node` that an edge touches, in order, and as its `component` the least that it reaches.

    Edges run from `one` to `other`. `pa.table` takes the result as it is.

    >>> found = connected_components([7, 3, 9], [5, 7, 8])
    >>> found["node"].tolist(), found["component"].tolist()
    ([3, 5, 7, 8, 9], [3, 3, 3, 8, 8])
    """
    import igraph  # slow to import where matplotlib is installed

    nodes, ends = np.unique(np.concatenate([one, other]), return_inverse=True)
    graph = igraph.Graph(n=len(nodes), edges=ends.reshape(2, -1).T)
    labels = np.array(graph.connected_components().membership, dtype=np.int64)
    _, first = np.unique(labels, return_index=True)
    return {"node": nodes, "component": nodes[first][labels]}
