"""Seeded random graphs, held to brute force."""

import os
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from grouplink_core.cores import splitting
from tests.cores.oracle import components, cores_by_definition, cores_by_peeling, is_robust
from tests.cores.shapes import tied_cores
from tests.cores.support import (
    as_sets,
    cores_of,
    groups,
    load,
    neighbours,
    random_cliques,
    run_stages,
)

EACH_K = pytest.mark.parametrize("k", [0, 1, 2, 3])


@pytest.fixture(params=["as set", "always"])
def mending(request, monkeypatch):
    """Proofs are mended only where separators are few, which in a small graph is seldom."""
    if request.param == "always":
        monkeypatch.setattr(splitting, "SPARSE", 0)


def small_graphs(seed, count):
    random = Random(seed)
    return [
        random_cliques(random, random.randint(5, 8), random.randint(2, 10), random.randint(2, 5))
        for _ in range(count)
    ]


def side_by_side(graphs, width):
    return [
        [{width * place + node for node in clique} for clique in cliques]
        for place, cliques in enumerate(graphs)
    ]


@EACH_K
def test_cores_are_disjoint_and_robust_and_a_robust_component_is_whole(k):
    whole = broken = 0
    for cliques in small_graphs(k, 300):
        near, cores = neighbours(cliques), cores_of(cliques, k)
        assert sum(map(len, cores)) == len(set().union(*cores)), cliques
        assert all(len(core) > 1 and is_robust(near, core, k) for core in cores), cliques
        for component in components(near, near):
            assert (component in cores) == is_robust(near, component, k), cliques
            whole += component in cores
            broken += component not in cores
    assert whole > 30
    assert broken > 30 or k == 0


@EACH_K
def test_cores_are_what_peeling_maximal_robust_subgraphs_leaves(k, mending):
    for cliques in small_graphs(10 + k, 300):
        near = neighbours(cliques)
        assert cores_of(cliques, k) == cores_by_peeling(near, set(near), k), cliques


@EACH_K
def test_no_core_of_the_definition_is_lost_or_divided(k):
    for cliques in small_graphs(20 + k, 100):
        near, cores = neighbours(cliques), cores_of(cliques, k)
        for defined in cores_by_definition(near, set(near), k):
            assert any(defined <= core for core in cores), cliques


@EACH_K
def test_simplifying_the_index_and_settling_in_sql_change_nothing(k):
    random = Random(30 + k)
    graphs = []
    for cliques in small_graphs(30 + k, 300):
        twins = [{3 * node + i for i in range(random.choice([1, 1, 2, 3]))} for node in range(8)]
        graphs.append([set().union(*(twins[node] for node in clique)) for clique in cliques])
    blocks = side_by_side(graphs, 24)
    db = load(blocks)
    assert run_stages(db, k) == set().union(*(cores_of(cliques, k) for cliques in blocks))
    assert sum(len(node) > k for node in groups(db, "node_members", "node")) > 30


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_names_and_order_of_nodes_change_nothing(k):
    random = Random(40 + k)
    for _ in range(40):
        cliques = random_cliques(random, 60, random.randint(25, 70), 4)
        names = random.sample(range(10**9), 60)
        renamed = [{names[node] for node in clique} for clique in cliques]
        random.shuffle(renamed)
        expected = as_sets({names[node] for node in core} for core in cores_of(cliques, k))
        assert cores_of(renamed, k) == expected, cliques


def test_row_order_changes_no_table():
    def tables(order):
        db = load([tied_cores(300, wrong=2), *side_by_side(small_graphs(50, 60), 1000)[1:]])
        for table in ("blocks", "block_links"):
            db.execute(f"CREATE OR REPLACE TABLE {table} AS FROM {table} t ORDER BY {order}")
        assert run_stages(db, k=2)
        names = ("v_cliques", "simplified_index", "node_members", "cores")
        return [db.execute(f"FROM {name} ORDER BY ALL").fetchall() for name in names]

    assert tables("rec") == tables("hash(t)")


def test_the_hash_seed_changes_nothing():
    # Python hashes a number the same under every seed, so the nodes here are texts.
    script = """
from grouplink_core.cores.graph import Graph
from grouplink_core.cores.loop import find_cores
from tests.cores.shapes import tied_cores
graph = Graph.of(map(str, clique) for clique in tied_cores(400, wrong=2))
print(sorted(sorted(map(int, core)) for core in find_cores(graph, 2)))
"""
    expected = sorted(map(sorted, cores_of(tied_cores(400, wrong=2), 2)))
    for seed in "12":
        printed = subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[2],
            env=os.environ | {"PYTHONHASHSEED": seed},
            text=True,
        )
        assert printed == f"{expected}\n"
