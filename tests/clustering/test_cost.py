"""The work grows in proportion to the elements. It is counted in function calls, never timed."""

import cProfile
import pstats

import pytest

from grouplink_core.clustering import stages
from grouplink_core.clustering.algorithm import cluster
from grouplink_core.clustering.signatures import read_batches
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings
from tests.clustering.blocks import Record, core, database, groups, many, run

# Each gives part i of one block.
SHAPES = {
    "one chain with its satellites": lambda i: [
        Record(f"c{i}", core="c", owned="x"),
        Record(f"s{i}", owned="x", traits=f"state:{i}"),
    ],
    "one name on cores and strangers": lambda i: [
        *core(f"c{i}_", 2, values=f"p{i}", key="taco"),
        Record(f"s{i}", key="taco", traits=f"state:{i}"),
    ],
    "different names on one phone, which all merge": lambda i: core(
        f"c{i}_", 3, values="x", name=f"home depot {i}", key="home"
    ),
    "a long path of cores": lambda i: [
        *core(f"c{i}_", 3, values=f"p{i}", key="taco"),
        Record(f"s{i}", values=f"p{i} p{i + 1}", key="taco"),
    ],
    "a long path of satellites": lambda i: [
        Record(f"s{i}", core="c" if i < 2 else None, values=f"p{i} p{i + 1}", key="taco")
    ],
    "many cores tied by one wrong value": lambda i: [
        *core(f"c{i}_", 3, values=f"p{i}", key="taco"),
        Record(f"s{i}", values=f"p{i} p0", key="taco"),
    ],
}


def calls(shape, parts):
    db = database([record for i in range(parts) for record in shape(i)])
    db.execute("CREATE TABLE contested_blocks AS SELECT DISTINCT block FROM blocks")
    [[block]] = read_batches(db)
    with cProfile.Profile() as profile:
        cluster(block, Similarity(ClusteringSettings()), k=2)
    return pstats.Stats(profile).total_calls


@pytest.mark.parametrize("shape", SHAPES)
def test_ten_times_the_elements_cost_at_most_thirteen_times_the_work(shape):
    # A plan costs more as its clusters grow to 16 witnesses, so both sizes are well past that.
    assert calls(SHAPES[shape], 1000) <= 13 * calls(SHAPES[shape], 100)


def test_python_sees_only_contested_blocks_and_equal_satellites_once(monkeypatch):
    seen = []

    def watched(block, *arguments):
        seen.append(sorted(element.size for element in block))
        return cluster(block, *arguments)

    monkeypatch.setattr(stages, "cluster", watched)
    rows = run(
        core("lone", 5, values="a", block=1)
        + many("coreless", 5, key="taco", block=2)
        + core("contested", 3, values="b", block=3)
        + many("equal", 40, values="b", block=3)
    )
    assert seen == [[3, 40]]
    assert sorted(map(len, groups(rows))) == [5, 43]
