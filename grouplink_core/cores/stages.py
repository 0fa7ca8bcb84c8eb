"""The three stages that lead from the links of each block to its cores."""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.cores.graph import Graph
from grouplink_core.cores.loop import find_cores
from grouplink_core.graphs.blocks import rows_by_block
from grouplink_core.graphs.collector import collector_paused
from grouplink_core.sql.database import run_script
from grouplink_core.stage import Figures, Stage


def _fill_v_cliques(db: DuckDBPyConnection, config: Config) -> None:
    run_script(db, __package__, "v_cliques.sql", k=config.k)


def _fill_simplified_index(db: DuckDBPyConnection, config: Config) -> None:
    run_script(db, __package__, "simplified_index.sql")


@collector_paused()
def _fill_cores(db: DuckDBPyConnection, config: Config) -> None:
    """Settle in SQL what is plainly one core, and run the paper's algorithm on the rest."""
    contested = run_script(db, __package__, "settle.sql", k=config.k)
    nodes, cores = list[int](), list[int]()
    for entries in rows_by_block(contested):
        cliques, weights = {}, {}
        for _, node, weight, held_by in entries:
            cliques[node], weights[node] = held_by, weight
        for core in find_cores(Graph(cliques, weights, cliques), config.k):
            nodes.extend(core)
            cores.extend([min(core)] * len(core))
    schema = pa.schema({"node": "uint64", "core": "uint64"})
    db.from_arrow(pa.table([nodes, cores], schema=schema)).insert_into("verdicts")
    db.execute(
        """INSERT INTO cores
        SELECT block, core, rec FROM node_members JOIN verdicts USING (node) WHERE core NOT NULL"""
    )


def _group_figures(db: DuckDBPyConnection, table: str, key: str, *labels: str) -> Figures:
    """How many groups a table has, how many rows, and the rows of the largest, under `labels`."""
    [counts] = db.execute(
        f"""SELECT count(*), coalesce(sum(size), 0), coalesce(max(size), 0)
        FROM (SELECT count(*) AS size FROM {table} GROUP BY {key})"""
    ).fetchall()
    return dict(zip(labels, counts, strict=True))


V_CLIQUES_STAGE = Stage(
    name="v_cliques",
    description="The sets of records that one value links, less those that lie inside another.",
    reads=(schemas.BLOCK_LINKS,),
    writes=(schemas.V_CLIQUES,),
    fill=_fill_v_cliques,
    figures=lambda db: _group_figures(
        db, "v_cliques", "clique", "v-cliques", "memberships", "largest v-clique"
    ),
    settings=("k",),
    shard_by="block",
)

SIMPLIFIED_INDEX_STAGE = Stage(
    name="simplified_index",
    description="One weighted node for all the records that are in the very same v-cliques.",
    reads=(schemas.V_CLIQUES, schemas.BLOCKS),
    writes=(schemas.SIMPLIFIED_INDEX, schemas.NODE_MEMBERS),
    fill=_fill_simplified_index,
    figures=lambda db: _group_figures(
        db, "node_members", "node", "nodes", "records", "heaviest node"
    ),
    shard_by="block",
)

CORES_STAGE = Stage(
    name="cores",
    description="The sets of records that stay connected whichever k of them are wrong.",
    reads=(schemas.SIMPLIFIED_INDEX, schemas.NODE_MEMBERS),
    writes=(schemas.CORES,),
    fill=_fill_cores,
    figures=lambda db: _group_figures(
        db, "cores", "core", "cores", "records in cores", "largest core"
    ),
    settings=("k",),
    shard_by="block",
)
