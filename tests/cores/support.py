"""Ways to run the first stage on a list of cliques."""

import pyarrow as pa

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.cores import CORES_STAGE, SIMPLIFIED_INDEX_STAGE, V_CLIQUES_STAGE
from grouplink_core.cores.graph import Graph
from grouplink_core.cores.loop import find_cores
from grouplink_core.sql.database import connect

STAGES = (V_CLIQUES_STAGE, SIMPLIFIED_INDEX_STAGE, CORES_STAGE)


def as_sets(groups):
    groups = [frozenset(group) for group in groups]
    assert len(groups) == len(set(groups))
    return set(groups)


def neighbours(cliques):
    near = {}
    for clique in cliques:
        for node in clique:
            near.setdefault(node, set()).update(clique)
    return near


def cores_of(cliques, k):
    return as_sets(find_cores(Graph.of(cliques), k))


def random_cliques(random, nodes, count, largest):
    return [set(random.sample(range(nodes), random.randint(2, largest))) for _ in range(count)]


def load(blocks):
    """A database whose blocks hold these lists of cliques. Records are numbered across blocks."""
    rows = [
        (block, f"{block} {clique}", rec)
        for block, cliques in enumerate(blocks)
        for clique, members in enumerate(cliques)
        for rec in members
    ]
    db = connect()
    db.register("given", pa.table(list(zip(*rows, strict=True)), names=["block", "clique", "rec"]))
    schemas.BLOCKS.create(db)
    schemas.BLOCK_LINKS.create(db)
    db.execute("INSERT INTO blocks SELECT DISTINCT block, rec, hash(rec), 'a', [] FROM given")
    db.execute(
        "INSERT INTO block_links SELECT block, rec, hash(clique), true, hash(clique), false, NULL "
        "FROM given"
    )
    db.unregister("given")
    return db


def run_stages(db, k):
    for stage in STAGES:
        stage.run(db, Config(k=k))
    return groups(db, "cores", "core")


def groups(db, table, key):
    rows = db.execute(f"SELECT list(rec) FROM {table} GROUP BY {key}").fetchall()
    return as_sets(members for (members,) in rows)
