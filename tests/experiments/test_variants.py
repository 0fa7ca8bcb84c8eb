"""The ablations on the paper's twenty listings, where each can be worked out by eye."""

import pytest

from benchmarks.experiments.lab import open_lab
from benchmarks.experiments.variants import (
    SCREEN_ONLY,
    SIM,
    TWO_DOM,
    SeparatedDominant,
    WithoutPopularity,
    assign,
)
from grouplink_core.clustering.elements import Cluster
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings, Config
from tests.clustering.blocks import holding
from tests.experiments.support import EXAMPLE, EXAMPLE_TRUTH, groups

SETTINGS = ClusteringSettings()


def span(first, last):
    return list(range(first, last + 1))


def numbers(lab):
    """The number in each record's id, by its tie."""
    query = "SELECT tie, record_id[2:]::INTEGER FROM record_ties"
    return dict(lab.db.execute(query).fetchall())


def numbered(lab, grouping, among=range(1, 21)):
    ids = numbers(lab)
    return groups({ids[tie]: label for tie, label in grouping.items() if ids[tie] in among})


def taco_casa(lab, grouping):
    return numbered(lab, grouping, span(11, 20))


@pytest.fixture(scope="module")
def lab():
    with open_lab(EXAMPLE, EXAMPLE_TRUTH, Config(method="paper", k=1)) as opened:
        yield opened


def test_same_name_connected_graph_and_core(lab):
    assert taco_casa(lab, lab.same_name()) == [span(11, 20)]
    assert taco_casa(lab, lab.cores(k=0)) == [span(11, 18)]
    assert taco_casa(lab, lab.cores()) == [[14, 15], span(16, 18)]


def test_two_dom_needs_two_shared_values_and_sim_needs_all_equal(lab):
    assert numbered(lab, lab.cores(graph=TWO_DOM)) == [[3, 4, 5], [12, 13]]
    assert taco_casa(lab, lab.cores(graph=SIM)) == [[14, 15]]
    assert [3, 4, 5] in numbered(lab, lab.cores(graph=SIM))


def test_screen_alone_keeps_a_ring_that_split_cuts(tmp_path):
    source, truth = tmp_path / "ring.csv", tmp_path / "truth.csv"
    rows = [f"r{i},Larkfield,site{i}.com;site{(i + 1) % 5}.com" for i in range(5)]
    source.write_text("\n".join(["id,name,url", *rows]))
    truth.write_text("id,group\nr0,a\nr1,a\n")
    with open_lab(source, truth, Config(method="paper")) as ring:
        assert ring.cores() == {}
        assert numbered(ring, ring.cores(cores=SCREEN_ONLY), range(5)) == [span(0, 4)]


def test_the_similarity_of_two_records(lab):
    ties = {number: tie for tie, number in numbers(lab).items()}
    found = [lab.similarity(ties[a], ties[b]) for a, b in ((19, 20), (16, 17), (12, 13))]
    # The name; with a domain, category and state; and with a phone as well.
    assert found == pytest.approx([0.5, 0.5 + 0.4 + 0.1, 0.5 + 0.48 + 0.1])


def test_without_cores_records_merge_only_as_far_as_the_threshold_allows(lab):
    def found(threshold):
        similarity = Similarity(lab.settings(merge_threshold=threshold))
        return taco_casa(lab, lab.clustered_without_cores(similarity))

    assert found(0.95) == [[12, 13]]
    assert not {19, 20} & {number for group in found(0.7) for number in group}
    assert any({16, 17, 18} <= set(group) for group in found(0.7))


def test_the_unchanged_variant_is_the_product_and_is_scored_by_pairs(lab):
    variant = lab.clustered(Similarity(lab.settings()))
    lab.cores()
    assert groups(variant) == groups(lab.clusters())
    assert taco_casa(lab, variant) == [span(11, 15), span(16, 18)]
    # Of 45 + 10 + 3 true pairs, these cores have 1 + 3.
    ids = numbers(lab)
    scores = lab.score({tie: core for tie, core in lab.cores().items() if ids[tie] > 10})
    assert (scores.pair.precision, scores.pair.recall) == pytest.approx((1, 4 / 58))


def test_without_popularity_a_rare_value_counts_as_a_primary_one():
    satellite, cluster = holding(1, x=1), Cluster([holding(10, True, x=1, y=10)])
    assert Similarity(SETTINGS).dominant(satellite, cluster)[0] == pytest.approx(0.08)
    assert WithoutPopularity(SETTINGS).dominant(satellite, cluster)[0] == pytest.approx(0.8)


def test_separated_attributes_each_give_their_part():
    apart = SeparatedDominant(SETTINGS, {"x": "domain", "y": "phone"})
    cluster = Cluster([holding(10, True, x=10, y=5)])
    assert apart.dominant(holding(1, x=1), cluster)[0] == pytest.approx(0.8 / 2)
    assert apart.dominant(holding(1, x=1, y=1), cluster)[0] == pytest.approx((0.8 + 0.4) / 2)


@pytest.mark.parametrize(
    ("exhaustive", "adjusted", "joins"),
    [(False, False, False), (True, False, True), (False, True, True)],
)
def test_one_greedy_pass_misses_a_satellite_whose_value_comes_later(exhaustive, adjusted, joins):
    early, late = holding(1, id_=1, y=1, a=1, b=1), holding(1, id_=2, x=1, y=1)
    block = [holding(1, True, x=1), early, late]
    found = assign(block, Similarity(SETTINGS), 2, exhaustive=exhaustive, adjusted=adjusted)
    assert late in found.home
    assert (early in found.home) == joins
