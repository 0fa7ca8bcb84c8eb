"""Each of the four adjusting plans, from a clustering that needs it."""

import pytest

from grouplink_core.clustering.algorithm import adjust, recluster
from grouplink_core.clustering.assignment import Assignment
from grouplink_core.clustering.plans import valid_plans
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings
from tests.clustering.blocks import holding


def arranged(*clusters):
    """An assignment with these clusters, each given with a core first."""
    elements = [element for members in clusters for element in members]
    for id_, element in enumerate(elements):
        element.id = id_
    assignment = Assignment(elements, Similarity(ClusteringSettings()))
    for first, *others in clusters:
        for element in others:
            assignment.move(element, assignment.home[first])
    return assignment


def outcome(assignment):
    return {frozenset(cluster.members()) for cluster in assignment.clusters()}


def test_merge():
    a, b, satellite = holding(5, True, x=5), holding(3, True, x=3), holding(1, x=1)
    assignment = arranged([a], [b, satellite])
    adjust(assignment, k=2)
    assert outcome(assignment) == {frozenset([a, b, satellite])}


@pytest.mark.parametrize("size", [5, 50], ids=["into the smaller", "into the larger"])
def test_move_the_border_into_one(size):
    a, b, stray = holding(size, True, x=size), holding(20, True, y=20), holding(3, True, x=3)
    assignment = arranged([a], [b, stray])
    adjust(assignment, k=2)
    assert outcome(assignment) == {frozenset([a, stray]), frozenset([b])}


def test_satellites_that_hold_each_other_back_move_together():
    a, b = holding(2, True, x=2), holding(3, True, y=2)
    pair = [holding(1, x=1, y=1, z=1, w=1, v=1), holding(1, x=1, y=1, z=1, w=1, v=1)]
    assignment = arranged([a], [b, *pair])
    assert all(assignment.best_place(e, assignment.standing(e)) is assignment.home[b] for e in pair)
    adjust(assignment, k=2)
    assert outcome(assignment) == {frozenset([a, *pair]), frozenset([b])}


def test_take_the_border_out_as_a_cluster():
    a, b = holding(20, True, x=20), holding(20, True, y=20)
    strays = [holding(3, True, z=3), holding(4, True, z=4)]
    assignment = arranged([a, strays[0]], [b, strays[1]])
    assert recluster(assignment, assignment.home[a], assignment.home[b], strays, k=2)
    assert outcome(assignment) == {frozenset([a]), frozenset([b]), frozenset(strays)}


def test_no_plan_leaves_satellites_without_a_core():
    a, b = holding(4, True, x=4), holding(4, True, y=4)
    bridges = [holding(1, x=1, y=1), holding(1, x=1, y=1)]
    assignment = arranged([a, bridges[0]], [b, bridges[1]])
    one, other = assignment.home[a], assignment.home[b]
    for border in (bridges, [a, bridges[1]]):
        assert not list(valid_plans(assignment, one, other, border, k=0))


def test_a_valid_plan_that_lowers_the_index_is_undone():
    a, b = holding(30, True, x=30), holding(6, True, x=3, y=6)
    followers = [holding(1, y=1) for _ in range(6)]
    assignment = arranged([a], [b, *followers])
    one, other = assignment.home[a], assignment.home[b]
    before = outcome(assignment), dict(other.values)
    assert list(valid_plans(assignment, one, other, [b], k=2))
    assert not recluster(assignment, one, other, [b], k=2)
    assert (outcome(assignment), other.values) == before
