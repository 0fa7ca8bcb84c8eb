"""From the pairs of `matches` to sites."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from grouplink_core.sql.database import copy_in

Ids = NDArray[np.int64]


def join_matches(db: DuckDBPyConnection) -> None:
    """Write the temporary table `joined`, which gives each matched listing a number for its site.

    A vague listing, such as one with no town or with half a name, can match two sites. So it joins
    only its closest partner, together with the listings that are plainly the same as it.
    """
    pairs = db.execute(
        """SELECT coalesce(vague, one) AS one, if(vague = other, matches.one, other) AS other,
            vague NOT NULL AS is_vague
        FROM matches ORDER BY difference, 1, 2"""
    ).fetchnumpy()
    ids, ends = np.unique(np.stack([pairs["one"], pairs["other"]]), return_inverse=True)
    ends, is_vague = ends.reshape(2, -1), np.asarray(pairs["is_vague"], dtype=bool)
    plain = _components(len(ids), ends[:, ~is_vague])
    choices = plain[ends[:, is_vague]]
    choices = choices[:, choices[0] != choices[1]]
    _, closest = np.unique(choices[0], return_index=True)
    sites = _components(len(ids), choices[:, closest])[plain]
    copy_in(db, "joined", pa.table({"id": ids, "site": sites}))


def _components(count: int, edges: Ids) -> Ids:
    edges = edges[:, edges[0] != edges[1]]
    if not edges.size:
        return np.arange(count, dtype=np.int64)
    import igraph  # slow to import

    graph = igraph.Graph(n=count, edges=edges.T)
    return np.array(graph.connected_components().membership, dtype=np.int64)
