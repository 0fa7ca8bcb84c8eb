"""`--workers N`, with real processes."""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc
import pytest

from grouplink_core import schemas
from grouplink_core.errors import GrouplinkError
from grouplink_core.sql.database import copy_in
from grouplink_core.sql.functions import sql_function
from grouplink_core.sql.scripts import Script, Source
from tests.sharding.support import (
    copying_stage,
    killing_stage,
    linked,
    numbered_blocks,
    rows,
    spread,
)


def python(script, tmp_path):
    (tmp_path / "script.py").write_text(script)
    return subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)


def test_two_workers_give_the_same_groups():
    assert rows(linked(workers=2), schemas.GROUPS) == rows(linked(), schemas.GROUPS)


def test_workers_share_a_private_temporary_folder_that_goes_with_the_run(tmp_path, monkeypatch):
    def look(db):
        [folder] = {
            tmp_path / part.relative_to(tmp_path).parts[0] for part in tmp_path.rglob("blocks-*")
        }
        assert folder.stat().st_mode & 0o077 == 0

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    figures = spread(copying_stage(look), numbered_blocks([5, 5]), workers=2)
    assert figures["shards"] == 2
    assert f"process {os.getpid()}:" not in figures["shards by worker"]
    assert not list(tmp_path.iterdir())


def test_a_script_takes_its_own_tables_and_its_functions_to_the_workers():
    text = """-- By rec.
        CREATE TEMP VIEW doubled AS SELECT block, rec, twice(rec) AS word FROM blocks;
        INSERT INTO satellites SELECT block, rec FROM doubled SEMI JOIN known USING (word)"""

    def twice(db):
        return sql_function(db, "twice", lambda n: pc.multiply(n, 2), ["BIGINT"], db.type("BIGINT"))

    def fill_by(db, config, run):
        copy_in(db, "known", pa.table({"word": [2, 6]}))
        run(db, Script([Source("known.sql", text)], {}, functions=twice))

    db = numbered_blocks([2, 2])
    spread(replace(copying_stage(), shard_by=None, fill_by=fill_by), db, workers=2)
    assert rows(db, schemas.SATELLITES) == [(0, 1), (1, 3)]


def test_the_workers_divide_the_memory_limit_and_their_errors_come_back():
    def tell_limit(db):
        raise GrouplinkError(db.execute("SELECT current_setting('memory_limit')").fetchone()[0])

    db = numbered_blocks([2, 2])
    db.execute("SET memory_limit = '400MiB'")
    with pytest.raises(GrouplinkError, match=r"^200\.0 MiB"):
        spread(copying_stage(tell_limit), db, workers=2)


def test_a_killed_process_is_a_clear_error_and_the_next_run_works():
    db = numbered_blocks([2, 2])
    with pytest.raises(GrouplinkError, match=r"killed.*fewer --workers"):
        spread(killing_stage(), db, workers=2)
    spread(copying_stage(), db, workers=2)
    assert len(rows(db, schemas.SATELLITES)) == 4


def test_a_script_needs_no_main_guard_and_pays_only_for_the_workers_it_asks_for(tmp_path):
    script = """
import sys
import pandas as pd
from grouplink_core import link
frame = pd.DataFrame({"name": ["Ash"] * 3, "phone": ["2125550101"] * 3})
for workers in (1, 2):
    print(*link(frame, {"run": {"workers": workers}})["group_size"], end=" ")
    print(sorted({"dask", "distributed", "loky"} & set(sys.modules)))

sys.modules["distributed"] = None
try:
    link(frame, {"run": {"scheduler": "tcp://127.0.0.1:1", "storage": "tables"}})
except Exception as error:
    print(type(error).__name__, str(error).split(": ")[-1])
"""
    assert python(script, tmp_path).splitlines() == [
        "3 3 3 []",
        "3 3 3 ['loky']",
        "GrouplinkError pip install 'grouplink[dask]'",
    ]
