"""The paper's worked examples, as far as its text gives their inputs."""

from pathlib import Path

import pandas as pd
import pytest

from grouplink_core import link
from grouplink_core.clustering.algorithm import candidate_pairs, start_greedily
from grouplink_core.clustering.assignment import Assignment, Standing
from grouplink_core.clustering.elements import Cluster
from grouplink_core.clustering.silhouette import silhouette
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings, Config
from tests.clustering.blocks import holding

SETTINGS = ClusteringSettings()


def test_a_value_weighs_its_share_of_the_cluster():
    home_depot = Cluster([holding(7, True, p808=5, p101=1, p102=1)])
    certain = Similarity(ClusteringSettings(primary_reward=1))
    weights = [certain.dominant(holding(1, **{p: 1}), home_depot)[0] for p in ("p808", "p101")]
    assert weights == pytest.approx([0.71, 0.14], abs=0.005)


@pytest.mark.parametrize(("holders", "expected"), [(71, 0.639), (14, 0.126)])
def test_dominant_similarity_rewards_a_primary_value_and_forgives_another_phone(holders, expected):
    home_depot = Cluster([holding(100, True, homedepot=holders, p808=71)])
    similarity = Similarity(ClusteringSettings(primary_reward=0.9))
    r8 = holding(1, homedepot=1, p103=1)
    assert similarity.dominant(r8, home_depot)[0] == pytest.approx(expected)


# a(e), b(e) and S(e) of the elements of the two clusterings in the paper's table.
BEFORE = [(0.9, 0.5, 0.44), (1, 0.6, 0.4), (1, 0.7, 0.3), (0.99, 0.95, 0.05), (1, 0.95, 0.05)]
AFTER = [
    (0.87, 0.5, 0.43),
    (1, 0.58, 0.42),
    (0.79, 0.5, 0.37),
    (0.96, 0.5, 0.48),
    (0.97, 0.9, 0.07),
]
ALONE = [(1, 0.5, 0.5)] * 2


@pytest.mark.parametrize(("table", "index"), [(BEFORE + ALONE, 0.32), (AFTER + ALONE, 0.4)])
def test_the_silhouettes_of_the_table(table, index):
    scores = [silhouette(a, b, SETTINGS) for a, b, _ in table]
    assert scores == pytest.approx([expected for *_, expected in table], abs=0.011)
    assert sum(scores) / len(scores) == pytest.approx(index, abs=0.005)


def test_candidate_pairs_are_ranked_by_benefit():
    cores = [holding(2, True, id_) for id_ in range(4)]
    assignment = Assignment(cores, Similarity(SETTINGS))
    a, b, c, d = (assignment.home[core] for core in cores)
    standings = {
        cores[0]: Standing(1, b, 0.99),  # one close border: .98
        cores[1]: Standing(1, a, 0.6),  # no border
        cores[2]: Standing(1, d, 0.75),  # two looser borders: .75 each
        cores[3]: Standing(1, c, 0.75),
    }
    assert candidate_pairs(assignment, standings) == [((c, d), cores[2:]), ((a, b), cores[:1])]


def test_r11_joins_taco_casa_only_by_the_domain_that_r12_and_r13_bring():
    alabama, texas = holding(2, True, 14, p900=2), holding(3, True, 16, texas=3)
    r11, r12 = holding(1, id_=11, casa=1), holding(1, id_=12, casa=1, p900=1)
    r13 = holding(1, id_=13, casa=1, p900=1, texas=1)
    assignment = Assignment([alabama, texas, r11, r12, r13], Similarity(SETTINGS))
    cluster = assignment.home[alabama]
    assert assignment.similarity(r11, cluster) == 0
    assignment.move(r12, cluster)
    assignment.move(r13, cluster)
    assert assignment.similarity(r11, cluster) == 0.7
    start_greedily(assignment)
    assert set(cluster.members()) == {alabama, r11, r12, r13}


@pytest.mark.parametrize("k", [1, 2])
def test_the_published_rules_end_in_the_chains_of_the_example(k):
    listings = pd.read_csv(Path(__file__).parents[1] / "cases" / "paper_example.csv", dtype=str)
    found = link(listings, Config(method="paper", k=k))
    chains = found[found["role"] != "alone"].groupby("group_id")["record_id"].agg(frozenset)
    spans = [range(1, 11), range(11, 16), range(16, 19)]
    assert set(chains) == {frozenset(f"r{number}" for number in span) for span in spans}
