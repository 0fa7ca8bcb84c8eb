"""Cutting, sending and storing shards, with the tasks run by a thread of this process."""

from decimal import Decimal

import pandas as pd
import pytest

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.sharding import shards
from grouplink_core.sharding.dispatch import dispatch
from grouplink_pipeline.demo import make_demo
from tests.sharding.support import (
    SHARDED_STAGES,
    Threads,
    copying_stage,
    linked,
    numbered_blocks,
    rows,
)


def assert_sharding_changes_nothing(stage, db, slots):
    expected = [rows(db, table) for table in stage.writes]
    workers = Threads(slots)
    dispatch(stage, db, Config(), workers)
    assert [rows(db, table) for table in stage.writes] == expected
    assert not db.execute("FROM duckdb_tables() WHERE temporary").fetchall()
    return workers


@pytest.fixture(scope="module")
def demo():
    frame = make_demo()[0].assign(city="Napier")
    fixes = [
        ("set", frame["id"].iloc[-1], "name", frame["name"].iloc[0]),
        ("drop", frame["id"].iloc[1500], None, None),
        ("ignore", None, None, frame["url"].mode()[0]),
    ]
    return linked(frame, fixes, method="paper")  # its rules leave more to cores and clustering


@pytest.mark.parametrize("stage", SHARDED_STAGES, ids=lambda stage: stage.name)
def test_each_stage_writes_the_same_rows_in_shards(stage, demo):
    assert all(rows(demo, table) for table in stage.writes if table != schemas.AFFILIATION_PARTS)
    assert len(assert_sharding_changes_nothing(stage, demo, slots=3).tasks) == 3


def test_affiliations_are_taken_apart_alike_in_shards():
    lines = [f"Dept. of Physics, University of Ash{n % 4}ford; user@ash{n}.edu" for n in range(12)]
    db = linked(pd.DataFrame({"affiliation": lines}))
    assert len(rows(db, schemas.AFFILIATION_PARTS)) == 24
    assert len(assert_sharding_changes_nothing(SHARDED_STAGES[0], db, slots=3).tasks) == 3


def test_every_shard_reads_phones_by_the_country_of_the_whole_file():
    db = linked(pd.DataFrame({"name": "Ash", "phone": ["06 1 234 5679", "+36 1 234 5679"]}))
    assert len(assert_sharding_changes_nothing(SHARDED_STAGES[0], db, slots=2).tasks) == 2
    assert db.execute("SELECT DISTINCT value FROM cleaned_values").fetchall() == [("12345679",)]


def test_an_input_with_fewer_rows_than_slots_and_no_block_is_linked():
    db = linked(pd.DataFrame({"name": ["Ash", "Birch"], "phone": ["2125550101", "3125550102"]}))
    assert not rows(db, schemas.BLOCKS)
    sent = [len(assert_sharding_changes_nothing(s, db, slots=8).tasks) for s in SHARDED_STAGES]
    assert sent == [2, 1, 1, 1, 1, 1]


def test_only_the_columns_that_link_are_sent_and_their_types_do_not_matter():
    frame = pd.DataFrame(
        {
            "name": pd.Categorical(["Ash", "Ash", "Ash"]),
            "phone": [Decimal(2125550101)] * 3,
            "salary": ["secret"] * 3,
        }
    )
    workers = assert_sharding_changes_nothing(SHARDED_STAGES[0], linked(frame), slots=1)
    [records] = workers.sent("records")
    assert list(records.to_pylist()[0].values())[2:] == ["Ash", "2125550101"]


def test_shards_hold_whole_blocks_and_differ_by_less_than_the_largest():
    workers = Threads(slots=4)
    dispatch(copying_stage(), numbered_blocks([*range(1, 61), *[2] * 500]), Config(), workers)
    sent = workers.sent("blocks")
    assert sum(len(shard["block"].unique()) for shard in sent) == 560
    sizes = [len(shard) for shard in sent]
    assert len(sizes) == 4
    assert max(sizes) - min(sizes) <= 60


def test_a_larger_input_makes_more_shards_but_no_more_in_flight(monkeypatch):
    monkeypatch.setattr(shards, "SHARD_ROWS", 10)
    db, workers = numbered_blocks([2] * 100), Threads(slots=2)
    figures = dispatch(copying_stage(), db, Config(), workers)
    assert figures == {"shards": 20, "shards by worker": "thread: 20"}
    assert workers.most_in_flight <= 4
    assert len(set(rows(db, schemas.SATELLITES))) == 200
