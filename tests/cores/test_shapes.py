"""Large graphs with known cores, on which the work must grow little faster than the records."""

import cProfile
from functools import partial

import pytest

from tests.cores import shapes
from tests.cores.support import as_sets, cores_of, load, run_stages

SHAPES = {
    "path of pairs": partial(shapes.path, size=2, overlap=1),
    "path of triangles": partial(shapes.path, size=3, overlap=2),
    "robust path": partial(shapes.path, size=4, overlap=3),
    "unravelling path": shapes.unravelling_path,
    "path of hidden cuts": shapes.path_of_hidden_cuts,
    "ring": partial(shapes.ring, size=4, overlap=2),
    "bridged path": shapes.bridged_path,
    "tied cores": partial(shapes.tied_cores, wrong=2),
    "hub": partial(shapes.hub, overlap=2),
    "hub of hidden cuts": shapes.hub_of_hidden_cuts,
    "comb": shapes.comb,
}


def calls(cliques):
    """Unlike time, this is the same on every machine."""
    with cProfile.Profile() as profile:
        cores_of(cliques, k=2)
    return sum(entry.callcount for entry in profile.getstats())


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_the_work_is_far_from_quadratic(shape):
    cores_of(shape(40), k=2)  # so that no import is counted
    # Eight times the records: n log n gives about 12 times the work, and n² gives 64.
    assert calls(shape(1600)) < 16 * calls(shape(200))


@pytest.mark.parametrize(
    ("name", "cores"),
    [
        ("path of pairs", []),
        ("path of triangles", []),
        ("robust path", [range(400)]),
        ("ring", [range(400)]),
        (
            "bridged path",
            [range(9), *(range(s, s + 8) for s in range(11, 390, 10)), range(391, 400)],
        ),
        (
            "hub of hidden cuts",
            [[i for i in range(200) if i % 4 > 1], *({200 + i, 201 + i} for i in range(0, 200, 4))],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cores_of_a_large_graph(name, cores):
    assert run_stages(load([SHAPES[name](400)]), k=2) == as_sets(cores)
