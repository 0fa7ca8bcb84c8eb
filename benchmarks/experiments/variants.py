"""Stand-ins for one part of the engine at a time, made of its own pure functions."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.clustering.algorithm import adjust, start_greedily
from grouplink_core.clustering.assignment import Assignment
from grouplink_core.clustering.elements import COMPARED, Cluster, Element
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings, Config
from grouplink_core.cores import CORES_STAGE, V_CLIQUES_STAGE
from grouplink_core.cores.graph import Graph
from grouplink_core.cores.loop import find_cores
from grouplink_core.sql.database import run_script


def _two_dom(db: DuckDBPyConnection, config: Config) -> None:
    run_script(db, __package__, "two_dom.sql")


def _sim(db: DuckDBPyConnection, config: Config) -> None:
    run_script(db, __package__, "sim.sql")


def _screen_only(db: DuckDBPyConnection, config: Config) -> None:
    index = db.execute("SELECT block, node, weight, cliques FROM simplified_index ORDER BY block")
    cores: dict[int, int] = {}
    for _, block in groupby(index.fetchall(), key=itemgetter(0)):
        rows = list(block)
        cliques = {node: held_by for _, node, _, held_by in rows}
        graph = Graph(cliques, {node: weight for _, node, weight, _ in rows}, cliques)
        for core in find_cores(graph, config.k, split=lambda *_: []):
            cores |= dict.fromkeys(core, min(core))
    db.register("screened", hash_table(cores, "node", "core"))
    db.execute(
        "INSERT INTO cores SELECT block, core, rec FROM node_members JOIN screened USING (node)"
    )
    db.unregister("screened")


def _each_record_a_core(db: DuckDBPyConnection, config: Config) -> None:
    db.execute("INSERT INTO cores SELECT block, tie, rec FROM blocks")


def hash_table(mapping: Mapping[int, int], *names: str) -> pa.Table:
    """The keys and the values of a mapping of hashes, as two columns."""
    columns = [pa.array(list(part), pa.uint64()) for part in (mapping, mapping.values())]
    return pa.table(columns, names=list(names))


TWO_DOM = replace(V_CLIQUES_STAGE, fill=_two_dom)
SIM = replace(V_CLIQUES_STAGE, fill=_sim)
SCREEN_ONLY = replace(CORES_STAGE, fill=_screen_only)
NO_CORES = replace(CORES_STAGE, fill=_each_record_a_core)


class WithoutPopularity(Similarity):
    """Every shared value counts as a primary one, however few records hold it."""

    def dominant(self, element: Element, cluster: Cluster, own: int = 0) -> tuple[float, float]:
        shared = [
            value.distinct
            for value in element.values[:COMPARED]
            if cluster.values.get(value.key, 0) > own * value.records
        ]
        doubt = 1 - self.settings.primary_reward
        return 1 - doubt ** len(shared), 1 - doubt ** sum(shared)


class SeparatedDominant(Similarity):
    """Each kind of dominant value has an equal part of the weight, so not sharing one costs."""

    def __init__(self, settings: ClusteringSettings, kinds: Mapping[int, str]) -> None:
        super().__init__(settings)
        self.kinds = kinds
        self.parts = len(set(kinds.values()))

    def dominant(self, element: Element, cluster: Cluster, own: int = 0) -> tuple[float, float]:
        total = distinct = 0.0
        for kind in sorted({self.kinds[value.key] for value in element.values}):
            values = [value for value in element.values if self.kinds[value.key] == kind]
            part, distinct_part = super().dominant(replace(element, values=values), cluster, own)
            total += part / self.parts
            distinct += distinct_part / self.parts
        return total, distinct


def assign(
    block: Iterable[Element], similarity: Similarity, k: int, *, exhaustive: bool, adjusted: bool
) -> Assignment:
    """The algorithm Cluster, with its start repeated until none joins, or without adjusting."""
    assignment = Assignment(block, similarity)
    while start_greedily(assignment) and exhaustive:
        pass
    if adjusted:
        adjust(assignment, k)
    return assignment
