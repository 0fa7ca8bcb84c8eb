"""What the two stages decide and store, on blocks written by hand."""

import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from grouplink_core.clustering import CLUSTERS_STAGE, SATELLITES_STAGE
from grouplink_core.clustering.signatures import read_batches
from grouplink_core.config import Config
from tests.clustering.blocks import Record, core, database, groups, many, number, run, together


def test_no_records():
    db = database([])
    SATELLITES_STAGE.run(db, Config())
    CLUSTERS_STAGE.run(db, Config())
    assert set(CLUSTERS_STAGE.figures(db).values()) == {0}


def test_a_lone_core_is_a_cluster_and_satellites_without_a_core_are_alone():
    chain = core("a", 3, values="x")
    rows = run(chain + many("s", 3, values="y", key="taco", block=2))
    assert rows["a0"] == {
        "cluster": min(number(record.id) for record in chain),
        "role": "core",
        "similarity": 1,
        "runner_up": None,
        "runner_up_similarity": None,
    }
    assert groups(rows) == {together(chain)}
    assert (rows["s0"]["role"], rows["s0"]["similarity"]) == ("alone", None)


def test_figures_count_clusters_and_satellites():
    db = database(
        core("a", 3, values="x", key="taco")
        + core("b", 2, values="y", key="taco")
        + many("joins", 2, values="x")
        + many("stays", 1, key="taco")
    )
    SATELLITES_STAGE.run(db, Config())
    CLUSTERS_STAGE.run(db, Config())
    assert SATELLITES_STAGE.figures(db) == {"satellites": 3, "blocks with satellites": 1}
    assert CLUSTERS_STAGE.figures(db) == {
        "clusters": 2,
        "largest cluster": 5,
        "satellites that joined": 2,
        "satellites left alone": 1,
    }


def test_a_name_that_one_core_carries_is_enough():
    records = core("a", 3, values="x", key="taco") + many("s", 5, key="taco")
    rows = run(records)
    assert groups(rows) == {together(records)}
    assert (rows["s0"]["role"], rows["s0"]["similarity"]) == ("satellite", 0.7)
    assert rows["a0"]["similarity"] == 1


def test_a_name_that_two_cores_carry_is_not_and_the_runner_up_is_kept():
    large, small = core("a", 3, values="x", key="taco"), core("b", 2, values="y", key="taco")
    rows = run(large + small + many("s", 5, key="taco"))
    assert groups(rows) == {together(large), together(small)}
    assert (rows["s0"]["runner_up"], rows["s0"]["runner_up_similarity"]) == (
        rows["a0"]["cluster"],
        0.5,
    )
    assert rows["a0"]["runner_up"] == rows["b0"]["cluster"]


def test_a_shared_first_word_is_not_a_shared_name():
    chain = core("a", 3, values="x", name="larkfield pharmacy", key="larkfield")
    stranger = Record("s", name="larkfield plumbing", key="larkfield")
    assert groups(run([*chain, stranger])) == {together(chain)}


def test_an_owned_value_stands_in_for_the_name():
    records = [*core("a", 3, owned="x", name="red lion"), Record("s", owned="x", name="the swan")]
    assert groups(run(records)) == {together(records)}


def test_a_separator_on_a_minor_clique_of_a_large_core_rejoins():
    chain = core("a", 50, owned="x") + many("m", 3, core="a", owned="x y")
    separator, pendant = Record("s", owned="y", values="z"), Record("p", values="z")
    assert groups(run([*chain, separator, pendant])) == {together(chain, [separator])}


def test_a_bridge_goes_where_its_value_is_primary():
    minor = core("a", 9, values="x") + many("m", 1, core="a", values="x y")
    primary = core("b", 2, values="z")
    bridge = [Record("s", values="y z")]
    rows = run(minor + primary + bridge)
    assert groups(rows) == {together(minor), together(primary, bridge)}
    assert rows["s"]["runner_up"] == rows["a0"]["cluster"]


@pytest.mark.parametrize(("state", "side"), [("state:AL", "a0"), ("state:TX", "b0")])
def test_a_multi_value_column_tips_a_bridge(state, side):
    rows = run(
        core("a", 2, values="x", traits="state:AL")
        + core("b", 3, values="y", traits="state:TX")
        + [Record("s", values="x y", traits=state)]
    )
    assert rows["s"]["cluster"] == rows[side]["cluster"]


@pytest.mark.parametrize("k", [1, 2, 4])
@pytest.mark.parametrize(("small", "large"), [(2, 2), (2, 3), (2, 200), (5, 40)])
@pytest.mark.parametrize("bridges_side_with", ["state:AL", "state:TX"])
def test_k_bridges_never_merge_two_cores(k, small, large, bridges_side_with):
    rows = run(
        core("a", small, owned="x", values="p", key="taco", traits="state:AL")
        + core("b", large, owned="y", values="q", key="taco", traits="state:TX")
        + many("s", k, owned="x y", values="p q", key="taco", traits=bridges_side_with),
        k=k,
    )
    assert rows["a0"]["cluster"] != rows["b0"]["cluster"]


@pytest.mark.parametrize(("size", "clusters"), [(2, 2), (3, 1)])
def test_cores_merge_on_a_primary_value_that_more_than_k_hold(size, clusters):
    rows = run(
        core("a", 9, values="x", name="home depot", key="home")
        + core("b", size, values="x", name="home depot usa", key="home")
    )
    assert len(groups(rows)) == clusters


def test_cores_stay_apart_on_a_value_that_is_primary_in_neither():
    def chain(name, own):
        fields = {"name": f"farm bureau {name}", "key": "farm", "core": name}
        return many(name, 20, values=own, **fields) + many(own, 6, values=f"{own} bad", **fields)

    assert len(groups(run(chain("a", "x") + chain("b", "y")))) == 2


def test_many_cores_on_one_value_become_one_cluster_through_a_few_candidates():
    records = [
        record
        for i in range(40)
        for record in core(f"c{i}_", 3 + i % 4, values="x", name=f"home depot {i}", key="home")
    ]
    assert groups(run(records)) == {together(records)}


def _random_blocks(seed):
    rng = random.Random(seed)
    records = []
    for i in range(400):
        block, side = rng.randrange(12), rng.randrange(4)
        in_core = rng.random() < 0.6
        values = {f"v{side}"} if in_core else set()
        records.append(
            Record(
                f"r{i}",
                core=f"{block}/{side}" if in_core else None,
                values=" ".join(sorted(values | {f"v{rng.randrange(8)}"})),
                name=rng.choice(["taco casa", "taco casa usa"]),
                key="taco",
                traits=f"state:{rng.randrange(3)}",
                block=block,
            )
        )
    return records


def test_row_order_and_sharding_change_nothing():
    records = _random_blocks(1)
    whole = run(records)
    assert {row["role"] for row in whole.values()} == {"core", "satellite", "alone"}
    random.Random(2).shuffle(records)
    assert run(records) == whole
    shards = [run([record for record in records if record.block % 2 == i]) for i in range(2)]
    assert shards[0] | shards[1] == whole


def test_the_hash_seed_changes_nothing():
    script = (
        "from tests.clustering.test_stages import _random_blocks, run;"
        "print(sorted(run(_random_blocks(1)).items()))"
    )
    seed = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    printed = subprocess.check_output(
        [sys.executable, "-c", script],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONHASHSEED": seed},
        text=True,
    )
    assert printed.strip() == str(sorted(run(_random_blocks(1)).items()))


@pytest.mark.parametrize("k", [0, 2])
def test_every_cluster_has_a_core_and_no_core_is_divided(k):
    records = _random_blocks(3)
    rows = run(records, k=k)
    homes = {(record.core, rows[record.id]["cluster"]) for record in records if record.core}
    assert len(homes) == len({record.core for record in records if record.core})
    joined = {row["cluster"] for row in rows.values() if row["role"] == "satellite"}
    assert joined
    assert joined <= {cluster for _, cluster in homes} - {None}


def test_batches_are_bounded_and_hold_whole_blocks():
    def batches(size):
        db = database(_random_blocks(1))
        db.execute("CREATE TABLE contested_blocks AS SELECT DISTINCT block FROM blocks")
        return [
            [sorted(e.id for e in block) for block in batch] for batch in read_batches(db, size)
        ]

    [whole], parts = batches(10_000), batches(40)
    assert sorted(block for batch in parts for block in batch) == sorted(whole)
    assert max(sum(map(len, batch)) for batch in parts) < 40 + max(map(len, whole))
