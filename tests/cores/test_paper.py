"""The paper's worked examples of its first stage. Record rN is the number N."""

import pytest

from grouplink_core.cores.cuts import Cut, Paths, Single, paths_or_cut
from grouplink_core.cores.graph import Graph
from grouplink_core.cores.loop import find_cores
from grouplink_core.cores.screening import screen, v_unions
from grouplink_core.cores.splitting import split
from tests.cores.oracle import cores_by_definition, is_robust, maximal_partitionings
from tests.cores.support import as_sets, cores_of, groups, load, neighbours, run_stages

HOME_DEPOT = [{1, 2, 3, 4, 5}, {3, 4, 5, 6, 7}]
TACO_CASA = [{11, 12, 13}, {12, 13, 14, 15}, {13, 16, 17, 18}]
LISTINGS = HOME_DEPOT + TACO_CASA
LISTING_CORES = as_sets([range(1, 8), {14, 15}, {16, 17, 18}])

# The paper's figure of these two is lost. They fit all that its text says of them.
G1 = [{1, 2, 3}, {1, 3, 4}, {1, 4, 5}, {1, 5, 2}]
G2 = [{1, 2, 3}, {1, 2, 4}, {3, 5, 6}, {4, 5, 6}]


def test_the_oracle_agrees_with_the_papers_definitions():
    near = neighbours(LISTINGS)
    assert is_robust(near, range(1, 8), k=2)
    assert not is_robust(near, range(11, 19), k=1)
    found = [as_sets(parts) for parts in maximal_partitionings(near, range(11, 19), k=1)]
    for listed in (
        [{11}, {12, 14, 15}, {13, 16, 17, 18}],
        [{11, 12}, {14, 15}, {13, 16, 17, 18}],
        [{11, 12, 13, 14, 15}, {16, 17, 18}],
    ):
        assert as_sets(listed) in found
    assert len(found) == 3
    assert cores_by_definition(near, range(11, 19), k=1) == as_sets([{14, 15}, {16, 17, 18}])


def test_the_listings_have_three_cores():
    assert cores_of(LISTINGS, k=1) == LISTING_CORES
    assert run_stages(load([HOME_DEPOT, TACO_CASA]), k=1) == LISTING_CORES


def test_without_robustness_two_chains_become_one_core():
    assert run_stages(load([TACO_CASA]), k=0) == as_sets([range(11, 19)])


def test_the_index_drops_a_clique_that_lies_inside_another():
    db = load([[*HOME_DEPOT, {3, 4, 5}, {3, 4, 5, 6, 7}]])
    run_stages(db, k=1)
    assert groups(db, "v_cliques", "clique") == as_sets(HOME_DEPOT)


def test_the_simplified_index_is_the_papers_with_r3_to_r5_as_one_node_too():
    db = load([HOME_DEPOT, TACO_CASA])
    run_stages(db, k=1)
    entries = db.execute(
        """SELECT list(rec ORDER BY rec), weight, len(cliques)
        FROM simplified_index JOIN node_members USING (node) GROUP BY node, weight, cliques"""
    ).fetchall()
    assert sorted(entries) == [
        ([1, 2], 2, 1),
        ([3, 4, 5], 3, 2),
        ([6, 7], 2, 1),
        ([11], 1, 1),
        ([12], 1, 2),
        ([13], 1, 3),
        ([14, 15], 2, 1),
        ([16, 17, 18], 3, 1),
    ]


def test_the_five_v_cliques_make_three_v_unions():
    unions = v_unions(Graph.of(LISTINGS), k=1)
    assert as_sets(unions) == as_sets([range(1, 8), range(11, 16), {13, 16, 17, 18}])


def test_screening_leaves_three_subgraphs_without_r13():
    graph = Graph.of(LISTINGS)
    parts, robust = screen(graph, k=1)
    assert robust
    assert as_sets(part.nodes - part.separators for part in [graph, *parts]) == as_sets(
        [range(1, 8), {11, 12, 14, 15}, {16, 17, 18}]
    )


@pytest.mark.parametrize("cliques", [G1, G2])
def test_screening_cannot_judge_g1_or_g2(cliques):
    assert as_sets(v_unions(Graph.of(cliques), k=2)) == as_sets(cliques)
    assert screen(Graph.of(cliques), k=2) == ([], False)


@pytest.mark.parametrize(("cliques", "a", "b", "paths"), [(G2, 1, 6, 2), (G1, 2, 4, 3)])
def test_the_flow_counts_disjoint_paths(cliques, a, b, paths):
    graph = Graph.of(cliques)
    assert isinstance(paths_or_cut(graph, a, Single(graph, b), k=paths - 1), Paths)
    assert isinstance(paths_or_cut(graph, a, Single(graph, b), k=paths), Cut)


def test_the_cut_between_r1_and_r6_of_g2_is_r3_and_r4():
    graph = Graph.of(G2)
    part = graph.detach(paths_or_cut(graph, 1, Single(graph, 6), k=2).side)
    assert as_sets([part.nodes, graph.nodes]) == as_sets([{1, 2, 3, 4}, {3, 4, 5, 6}])
    assert part.separators == graph.separators == {3, 4}


def test_g1_is_one_core():
    assert split(Graph.of(G1), k=2) == []
    assert cores_of(G1, k=2) == run_stages(load([G1]), k=2) == as_sets([range(1, 6)])


def test_g2_has_no_core():
    assert cores_of(G2, k=2) == run_stages(load([G2]), k=2) == set()


def test_screening_alone_takes_g2_for_a_core():
    assert find_cores(Graph.of(G2), k=2, split=lambda *_: []) == [set(range(1, 7))]


def test_a_border_with_nothing_beyond_it_separates_nothing():
    complete = [{1, 2, 3, 4}, {1, 2, 3, 5}, {4, 5}]
    assert cores_of(complete, k=2) == run_stages(load([complete]), k=2) == as_sets([range(1, 6)])


def test_separators_go_all_at_once_so_that_none_is_left_in_a_core():
    cliques = [{1, 2}, {2, 3}, {3, 4, 5}, {5, 6}]
    assert cores_by_definition(neighbours(cliques), range(1, 7), k=1) == set()
    assert cores_of(cliques, k=1) == set()


def test_a_core_can_be_larger_than_the_definition_allows():
    cliques = [{1, 2, 3, 4}, {1, 5, 6}, {1, 2, 4, 6}]
    assert cores_by_definition(neighbours(cliques), range(1, 7), k=2) == set()
    assert cores_of(cliques, k=2) == as_sets([{2, 3, 4}])
