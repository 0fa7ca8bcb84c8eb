"""From the pairs of `matches` to sites."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from grouplink_core.graphs.components import connected_components
from grouplink_core.sql.database import copy_in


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
    one, other, is_vague = map(np.asarray, pairs.values())
    ids = np.union1d(one, other)

    def sites(edges: NDArray[np.bool_]) -> NDArray[np.integer]:
        found = connected_components(np.append(ids, one[edges]), np.append(ids, other[edges]))
        return found["component"]

    plain = sites(~is_vague)
    chooser, chosen = plain[ids.searchsorted(one)], plain[ids.searchsorted(other)]
    choices = np.flatnonzero(chooser != chosen)
    _, closest = np.unique(chooser[choices], return_index=True)
    is_vague[choices[closest]] = False
    copy_in(db, "joined", pa.table({"id": ids, "site": sites(~is_vague)}))
