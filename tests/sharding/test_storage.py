"""Tables in a shared folder, with the tasks run by a thread of this process."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest

from grouplink_core.config import Config
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import read_records
from grouplink_core.sharding import place, run_stage, store, tasks
from grouplink_core.sharding.buckets import SharedFile
from grouplink_core.sharding.rounds import rounds
from grouplink_core.sql.database import connect
from grouplink_core.sql.statements import Source, statements
from grouplink_core.storage.atomic import replacing_folder
from tests.pipeline.helpers import EXAMPLE, grouplink
from tests.sharding.support import linked, rows, store_with_threads

SCRIPT = """
CREATE TEMP MACRO twice(x) AS 2 * x;
-- By rec.
CREATE TEMP TABLE first AS SELECT range AS rec, range % 3 AS colour FROM range(9);
-- By rec.
CREATE TEMP TABLE second AS SELECT twice(rec) AS doubled, colour FROM first;
-- By colour.
CREATE TEMP TABLE sums AS SELECT colour, sum(doubled) + $more AS total FROM second GROUP BY ALL;
"""


def test_a_round_stores_only_what_a_later_one_reads():
    by_rec, by_colour = rounds(statements([Source("sums.sql", SCRIPT)]), ["sums"])
    assert [statement.name for statement in by_rec.statements] == ["twice", "first", "second"]
    assert by_rec.wanted & {"first", "second"} == {"second"}
    assert (by_colour.key, by_colour.wanted) == ("colour", {"sums"})


@pytest.fixture
def parts(tmp_path):
    """Files of uneven length, one of them empty, in a folder with an awkward name."""
    folder = tmp_path / "it's [in]"
    folder.mkdir()
    frame = pd.DataFrame({"id": [f"r{n}" for n in range(23)], "name": "Ash", "file_index": 7})
    for number, (start, end) in enumerate([(0, 2), (2, 2), (2, 20), (20, 23)]):
        frame[start:end].to_parquet(folder / f"{number}.parquet", index=False)
    return folder


def _records(source, storage=None, slots=1):
    db = connect()
    opened = storage and store_with_threads(db, storage, slots)
    with opened or nullcontext() as shared:
        read_records(db, source, Config(), shared and shared.read_parquet)
        held = db.execute("FROM duckdb_tables() WHERE table_name = 'input_rows'").fetchall()
        return db.execute("FROM records").fetchall(), bool(held)


@pytest.mark.parametrize("slots", [1, 5, 30])
def test_workers_read_each_row_once_and_in_order(parts, tmp_path, slots):
    assert _records(parts, tmp_path / "o'clock [1]", slots) == (_records(parts)[0], False)


def test_workers_keep_the_order_of_many_row_groups_and_each_type(tmp_path):
    connect().execute(
        """COPY (SELECT 'r' || range AS id, 'Ash' AS name, hash(range) AS large, range / 7 AS share,
            (range % 99)::DECIMAL(20, 2) AS price, DATE '2020-01-01' + range::INT AS opened,
            [range, NULL] AS pair, {'n': -range} AS nested
        FROM range(30000)) TO $1 (ROW_GROUP_SIZE 2048)""",
        [str(source := tmp_path / "in.parquet")],
    )
    assert _records(source, tmp_path / "storage", 2) == (_records(source)[0], False)


def test_the_coordinator_reads_files_that_workers_do_not_see(parts, tmp_path, monkeypatch):
    monkeypatch.setattr(store, "stamp", lambda file: (tasks.stamp(file)[0] + 1, 0))
    assert _records(parts, tmp_path / "storage", 2) == _records(parts)


def test_rows_that_workers_read_get_the_same_made_up_ids(tmp_path):
    pd.DataFrame({"name": ["Ash", "Elm", "Ash"]}).to_parquet(source := tmp_path / "in.parquet")
    assert _records(source, tmp_path / "storage", 2) == _records(source)


@pytest.mark.parametrize(
    "columns",
    [
        {"name": ["Ash", "Birch"], "phone": ["2125550101", "3125550102"]},
        {"name": "Ash", "phone": ["06 1 234 5679", "+36 1 234 5679"]},
        {"name": pd.Categorical(["Ash"] * 3), "phone": Decimal(2125550101), "more": [{}, [], None]},
    ],
    ids=["no block", "one country in all shards", "odd types"],
)
def test_a_few_rows_give_the_same_tables_on_more_workers(columns, tmp_path):
    db = linked(pd.DataFrame(columns), [("ignore", None, None, "3125550102")])
    expected = {table: rows(db, table) for stage in LINKING_STAGES for table in stage.writes}
    with store_with_threads(db, tmp_path, slots=4, copies=True) as shared:
        for stage in LINKING_STAGES:
            run_stage(stage, db, Config(), shared)
    assert {table: rows(db, table) for table in expected} == expected


def test_a_scheduler_without_storage_is_refused_before_it_is_called(tmp_path):
    flags = "-o", tmp_path / "groups.csv", "--scheduler", "tcp://127.0.0.1:1"
    assert "Add --storage" in grouplink("run", EXAMPLE, *flags, exit_code=1)
    with pytest.raises(GrouplinkError, match=r"`run\.storage`"):
        linked(scheduler="tcp://127.0.0.1:1")


def test_only_the_folders_of_dead_runs_are_cleared(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        pass
    with place.run_folder(str(tmp_path)) as live:
        machine = live.folder.split("-")[-3]
        names = {
            "dead": f"grouplink-run-{machine}-{ended.pid}-00000000",
            "elsewhere": f"grouplink-run-{'0' * 12}-{ended.pid}-00000000",
            "forgotten": f"grouplink-run-{'1' * 12}-1-00000000",
            "the user's": "grouplink-run-notes",
        }
        for name in names.values():
            (tmp_path / name).mkdir()
        for old in ("forgotten", "the user's"):
            os.utime(tmp_path / names[old], (1, 1))
        with place.run_folder(str(tmp_path)):
            live.mount(connect())
    assert {path.name for path in tmp_path.iterdir()} == {names["elsewhere"], names["the user's"]}


def test_a_worker_that_lacks_the_folder_says_so(tmp_path):
    with pytest.raises(GrouplinkError, match="does not see this run's files"):
        place.Place(tmp_path, str(tmp_path / "elsewhere")).mount(connect())


@pytest.mark.parametrize(
    ("storage", "out", "message"),
    [
        ("notes.txt", "groups.csv", "notes.txt cannot be written"),
        ("postgresql://127.0.0.1/shops", "groups.csv", "a folder or a bucket"),
        ("storage", ".", "holds 'notes.txt'"),
    ],
)
def test_a_wrong_place_is_refused_and_nothing_is_lost(tmp_path, monkeypatch, storage, out, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    assert message in grouplink("run", EXAMPLE, "-o", out, "--storage", storage, exit_code=1)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_an_old_output_folder_stays_if_the_new_one_cannot_take_its_place(tmp_path, monkeypatch):
    (out := tmp_path / "groups").mkdir()
    (out / "part-00000.parquet").write_text("old")
    rename = Path.rename
    with pytest.raises(KeyboardInterrupt), replacing_folder(out) as draft:

        def interrupted(path, target):
            if path == draft:
                raise KeyboardInterrupt
            return rename(path, target)

        monkeypatch.setattr(Path, "rename", interrupted)
    assert list(tmp_path.iterdir()) == [out]
    assert (out / "part-00000.parquet").read_text() == "old"


def test_settings_never_hold_a_buckets_credentials():
    with pytest.raises(ValueError, match="without credentials"):
        Config(run={"storage": "s3://key:secret@bucket/work"})


def test_threads_that_share_a_buckets_file_do_not_move_each_other():
    file = SharedFile(pa.BufferReader(b"0123456789"))
    file.seek(2)
    with ThreadPoolExecutor(1) as other:
        assert other.submit(lambda: (file.seek(7), file.read(2))).result() == (7, b"78")
    assert (file.read(3), file.read()) == (b"234", b"56789")
