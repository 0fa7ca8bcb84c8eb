"""Each baseline on a case small enough to work out on paper."""

from itertools import combinations
from math import sqrt

import pytest

from benchmarks.experiments.one_stage import (
    PARTNERS,
    Edge,
    agglomerate,
    center,
    merge_center,
    pairs,
    partition,
)
from benchmarks.experiments.second_stage import liu_ii, yoshida_ii, yoshida_scores
from tests.experiments.support import groups

# By falling similarity: 1 and 3 become centres and take 2 and 4. Centre 3 then meets 2, a member
# of another cluster; member 4 meets the free 5; and 6 is tied to 1 too weakly.
EDGES = [Edge(0.7, 4, 5), Edge(0.9, 3, 4), Edge(0.5, 1, 6), Edge(0.95, 1, 2), Edge(0.8, 2, 3)]


@pytest.mark.parametrize(
    ("method", "threshold", "expected"),
    [
        (partition, 0.7, [[1, 2, 3, 4, 5]]),
        (partition, 0.85, [[1, 2], [3, 4]]),
        (center, 0.7, [[1, 2], [3, 4]]),
        (center, 0.5, [[1, 2, 6], [3, 4]]),
        (merge_center, 0.7, [[1, 2, 3, 4]]),
        (merge_center, 0.85, [[1, 2], [3, 4]]),
    ],
)
def test_the_three_scans_of_the_pairs(method, threshold, expected):
    assert groups(method(EDGES, threshold)) == expected


def test_merge_does_not_join_two_clusters_through_their_members():
    edges = [Edge(0.9, 1, 2), Edge(0.9, 3, 4), Edge(0.8, 2, 4)]
    assert groups(merge_center(edges, 0.8)) == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("threshold", "expected"),
    [(0.9, [[1, 2], [3, 4]]), (0.6, [[1, 2], [3, 4]]), (0.55, [[1, 2, 3, 4]]), (1, [])],
)
def test_yoshida_i_merges_on_the_mean_and_not_on_the_best_pair(threshold, expected):
    # Between {1, 2} and {3, 4} the mean is (.5 + .3 + .9 + .5) / 4 = .55.
    scores = {(1, 2): 0.95, (3, 4): 0.92, (1, 3): 0.5, (1, 4): 0.3, (2, 3): 0.9, (2, 4): 0.5}
    edges = [Edge(score, *pair) for pair, score in scores.items()]
    found = agglomerate(edges, threshold, lambda a, b: scores[min(a, b), max(a, b)])
    assert groups(found) == expected


def test_yoshida_ii_assigns_by_the_cosine_of_tf_idf_weights():
    # Of 8 records all hold `name`, 4 hold x and y, and 2 hold z: weights of 0, 1, 1 and 2 bits.
    held = ["x", "x", "y z", "y", "x y", "x z", "y", ""]
    features = {record: ["name", *words.split()] for record, words in enumerate(held)}
    seeds = {0: 10, 1: 10, 2: 20, 3: 20}  # as (x, y, z), they are (2, 0, 0) and (0, 2, 2)
    links = {record: [] if record == 6 else [1] for record in features}
    scores = yoshida_scores(seeds, features, links)
    assert scores == {
        4: (pytest.approx(1 / sqrt(2)), 10),  # against 1/2
        5: (pytest.approx(4 / sqrt(5 * 8)), 20),  # against 1/√5: the rarer value wins
        7: (0, 20),
    }
    assert groups(yoshida_ii(seeds, scores, 0.6)) == [[0, 1, 4], [2, 3, 5]]
    assert groups(yoshida_ii(seeds, scores, 0.7)) == [[0, 1, 4], [2, 3]]


@pytest.mark.parametrize(
    ("threshold", "expected"),
    [(2, [[0, 1, 2, 5, 6, 7], [3, 4]]), (4, [[0, 1, 2], [3, 4]])],
)
def test_liu_ii_votes_with_representative_features_round_after_round(threshold, expected):
    # `name` is held 3 to 2, so at first it has no vote. x brings 5 and 6, and then their z brings
    # 7. Record 8 has one vote for each side, and 9 has none.
    held = ["name x"] * 3 + ["name y"] * 2 + ["x z", "x z", "z", "x y", "name"]
    features = {record: words.split() for record, words in enumerate(held)}
    seeds = {0: 10, 1: 10, 2: 10, 3: 20, 4: 20}
    assert groups(liu_ii(seeds, features, dict.fromkeys(features, (1,)), threshold)) == expected


def test_a_small_link_gives_all_its_pairs_and_a_large_one_a_few_for_each_record():
    assert pairs({1: [7], 2: [7, 8], 3: [7], 4: [8], 5: [9]}) == {
        *combinations([1, 2, 3], 2),
        (2, 4),
    }
    found = pairs(dict.fromkeys(range(500), (7,)))
    assert len(found) < 500 * PARTNERS
    assert groups(center([Edge(1, *pair) for pair in found], 1)) == [list(range(500))]
