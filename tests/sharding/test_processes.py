"""`--workers N`, with real processes."""

import os
import subprocess
import sys

import pytest

from grouplink_core import schemas, sharding
from grouplink_core.config import Config
from grouplink_core.errors import GrouplinkError
from grouplink_core.sharding import run_stage
from tests.sharding.support import copying_stage, killing_stage, linked, numbered_blocks, rows

TWO = Config(run={"workers": 2})


@pytest.fixture
def always_spread(monkeypatch):
    monkeypatch.setattr(sharding, "FEWEST_ROWS", 0)


def python(script, tmp_path):
    (tmp_path / "script.py").write_text(script)
    return subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)


def test_two_workers_give_the_same_groups(always_spread):
    assert rows(linked(workers=2), schemas.GROUPS) == rows(linked(), schemas.GROUPS)


def test_a_large_stage_leaves_this_process_and_a_small_one_does_not():
    assert run_stage(copying_stage(), numbered_blocks([5, 5]), TWO) == {}
    figures = run_stage(copying_stage(), numbered_blocks([50_000, 50_000]), TWO)
    assert figures["shards"] == 2
    assert f"process {os.getpid()}:" not in figures["shards by worker"]


def test_the_workers_divide_the_memory_limit_and_their_errors_come_back(always_spread):
    def tell_limit(db):
        raise GrouplinkError(db.execute("SELECT current_setting('memory_limit')").fetchone()[0])

    db = numbered_blocks([2, 2])
    db.execute("SET memory_limit = '400MiB'")
    with pytest.raises(GrouplinkError, match=r"^200\.0 MiB"):
        run_stage(copying_stage(tell_limit), db, TWO)


def test_a_killed_process_is_a_clear_error_and_the_next_run_works(always_spread):
    db = numbered_blocks([2, 2])
    with pytest.raises(GrouplinkError, match=r"killed.*fewer --workers"):
        run_stage(killing_stage(), db, TWO)
    run_stage(copying_stage(), db, TWO)
    assert len(rows(db, schemas.SATELLITES)) == 4


def test_a_script_needs_no_main_guard_and_pays_only_for_the_workers_it_asks_for(tmp_path):
    script = """
import sys
import pandas as pd
from grouplink_core import link, sharding
sharding.FEWEST_ROWS = 0
frame = pd.DataFrame({"name": ["Ash"] * 3, "phone": ["2125550101"] * 3})
for workers in (1, 2):
    print(*link(frame, {"run": {"workers": workers}})["group_size"], end=" ")
    print(sorted({"dask", "distributed", "loky"} & set(sys.modules)))

sys.modules["distributed"] = None
try:
    link(frame, {"run": {"scheduler": "tcp://127.0.0.1:1"}})
except Exception as error:
    print(type(error).__name__, str(error).split(": ")[-1])
"""
    assert python(script, tmp_path).splitlines() == [
        "3 3 3 []",
        "3 3 3 ['loky']",
        "GrouplinkError pip install 'grouplink[dask]'",
    ]
