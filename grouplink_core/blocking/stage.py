"""The stage that finds the connected components of records and their links."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.sql.database import run_script
from grouplink_core.stage import Figures, Stage


def find_blocks(db: DuckDBPyConnection, config: Config) -> None:
    run_script(db, __package__, "links.sql")
    edges = db.table("ties").to_arrow_table()
    db.register("components", components(edges["anchor"].to_numpy(), edges["link"].to_numpy()))
    run_script(db, __package__, "blocks.sql")
    db.unregister("components")


def components(left: np.ndarray, right: np.ndarray) -> pa.Table:
    """Each link that an edge touches, with the least link of its connected component."""
    import igraph

    links, ends = np.unique(np.concatenate([left, right]), return_inverse=True)
    graph = igraph.Graph(n=len(links), edges=ends.reshape(2, -1).T)
    membership = np.array(graph.connected_components().membership, dtype=np.int64)
    _, first = np.unique(membership, return_index=True)
    return pa.table({"link": links, "component": links[first][membership]})


def _figures(db: DuckDBPyConnection) -> Figures:
    [(blocks, records, largest)] = db.execute(
        "SELECT count(*), coalesce(sum(n), 0), coalesce(max(n, 5), [])"
        " FROM (SELECT count(*) AS n FROM blocks GROUP BY block)"
    ).fetchall()
    return {
        "blocks": blocks,
        "records in blocks": records,
        "largest blocks": ", ".join(map(str, largest)),
    }


BLOCKS_STAGE = Stage(
    name="blocks",
    description="Disjoint sets of records connected by evidence or a name key. The rest are alone.",
    reads=(schemas.RECORDS, schemas.CLEANED_RECORDS, schemas.EVIDENCE, schemas.NAME_KEYS),
    writes=(schemas.BLOCKS, schemas.BLOCK_LINKS),
    fill=find_blocks,
    figures=_figures,
)
