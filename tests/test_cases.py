"""The paper's example and its three hard shapes, through `link()`."""

import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from grouplink_core import Config, link
from grouplink_core.evaluation import score
from grouplink_core.reading import read_truth
from grouplink_core.sql.database import connect

CASES = Path(__file__).parent / "cases"
TARGETS = pd.read_csv(CASES / "targets.csv").set_index("name")
OURS = ["record_id", "group_id", "group_name", "group_size", "role", "similarity"]


def _case(name):
    return pd.read_csv(CASES / f"{name}.csv", dtype=str)


def _scores(name, result):
    db = connect()
    read_truth(db, CASES / f"{name}.truth.csv")
    db.register("found", result[["record_id", "group_id"]])
    return score(db, "found")


@pytest.mark.parametrize("name", TARGETS.index)
def test_each_case_meets_its_targets(name):
    scores = _scores(name, link(_case(name)))
    assert scores.pair.f1 >= TARGETS.pair_f1[name]
    assert scores.record.f1 >= TARGETS.record_f1[name]
    assert scores.record.precision >= TARGETS.record_precision[name]


def test_the_papers_rules_get_the_papers_example_right():
    assert _scores("paper_example", link(_case("paper_example"), {"method": "paper"})).pair.f1 == 1


@pytest.mark.parametrize("name", ["two_domains", "wrong_domain"])
def test_the_hard_cases_hold_without_locations(name):
    result = link(_case(name).drop(columns="location"))
    assert _scores(name, result).pair.f1 >= TARGETS.pair_f1[name]


@pytest.mark.parametrize("method", ["grouplink", "paper"])
def test_row_order_changes_nothing(method):
    frame = pd.concat([_case(n).assign(id=lambda f, n=n: n + f.id) for n in TARGETS.index])
    frame = frame.reset_index(drop=True)
    config = Config(method=method)
    shuffled = link(frame.sample(frac=1, random_state=0), config).sort_index()
    pd.testing.assert_frame_equal(shuffled, link(frame, config))


def test_the_command_with_workers_and_another_hash_seed_gives_what_link_gives(tmp_path):
    source, out = CASES / "wrong_domain.csv", tmp_path / "groups.parquet"
    command = [sys.executable, "-m", "grouplink_pipeline", "run", source, "-o", out]
    flags = ["--workers", "2", "--method", "paper"]
    subprocess.run([*command, *flags], check=True, env=os.environ | {"PYTHONHASHSEED": "7"})
    expected = link(_case("wrong_domain"), {"method": "paper"})
    pd.testing.assert_frame_equal(pd.read_parquet(out)[OURS], expected[OURS])
