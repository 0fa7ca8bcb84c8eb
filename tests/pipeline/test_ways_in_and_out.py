"""`grouplink run` from several files and streams, and into a DuckDB file."""

import gzip
import os
import threading

import duckdb
import pandas as pd
import pytest
from click.testing import CliRunner

from grouplink_core.reading.sources.fetching import spooled
from grouplink_core.writing import targets
from grouplink_pipeline.cli import main
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import grouplink, outdated, steps
from tests.reading.support import GROUPS, HEADER, ROWS, as_csv, groups_in, records, save


def piped(content, *arguments):
    spooled.cache_clear()
    return CliRunner().invoke(main, ["run", *map(str, arguments)], content, catch_exceptions=False)


def groups_at(path):
    return groups_in(pd.read_csv(path, dtype=str))


@pytest.mark.system
def test_a_project_remembers_several_inputs_and_keeps_a_stream(tmp_path):
    first, out = save(tmp_path, as_csv([HEADER, *ROWS[:5]])), tmp_path / "out.csv"
    rest = gzip.compress(as_csv([HEADER, *ROWS[5:]]).encode())
    arguments = [first, "-", "-o", out, "--project", tmp_path / "project"]
    assert "with --snapshot" in piped(rest, *arguments).stderr
    assert piped(rest, *arguments, "--snapshot", "may").exit_code == 0
    assert groups_at(out) == GROUPS
    spooled.cache_clear()
    project = Project.create(tmp_path / "project")
    assert len(records(Snapshot(project, "may").inputs().source)) == len(ROWS)
    assert outdated(project, "may") == []
    first.write_text(as_csv([HEADER, *ROWS[:4]]), "utf-8")
    assert "records" in outdated(project, "may")


def test_a_fault_in_a_stream_names_the_stream(tmp_path):
    out = tmp_path / "out.csv"
    assert "standard input, line 2 has" in piped("id,name\n1,A,B,C\n", "-", "-o", out).stderr
    assert "standard input is empty" in piped("", "-", "-o", out).stderr


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="named pipes are POSIX's")
def test_a_named_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[as_csv().encode()], daemon=True).start()
    grouplink("run", pipe, "-o", tmp_path / "out.csv")
    assert groups_at(tmp_path / "out.csv") == GROUPS


def test_too_many_rows_for_a_sheet_are_refused_before_linking(tmp_path, monkeypatch):
    monkeypatch.setattr(targets, "SHEET_ROWS", 9)
    said = grouplink("run", save(tmp_path, as_csv()), "-o", tmp_path / "out.xlsx", exit_code=1)
    assert "cannot hold 10 rows" in said
    assert steps(said) == set()


@pytest.mark.system
def test_a_duckdb_file_gets_a_table_beside_the_view_that_was_read(tmp_path):
    listings, path = save(tmp_path, as_csv()), tmp_path / "warehouse.duckdb"
    with duckdb.connect(path) as db:
        db.execute(f"CREATE VIEW shops AS FROM read_csv('{listings}', all_varchar = true)")
    command = ["run", path, "--table", "shops", "-o", path, "--output-table"]
    grouplink(*command, "marts.chains", "--project", tmp_path / "project")
    with duckdb.connect(path) as db:
        assert groups_in(db.table("marts.chains").df()) == GROUPS
    project = Project.create(tmp_path / "project")
    assert outdated(project, "warehouse") == []
    save(tmp_path, as_csv([HEADER, *ROWS[:4]]))
    assert "records" in outdated(project, "warehouse")

    grouplink(*command, "marts.chains", "--chains", path)
    assert "Grouplink did not write" in grouplink(*command, "Shops", exit_code=1)
    again = ["run", path, "--table", "marts.chains", "-o", path, "--output-table", "marts.chains"]
    assert "is an input" in grouplink(*again, exit_code=1)
    with duckdb.connect(path) as db:
        assert [len(db.table(name)) for name in ("marts.chains", "chains", "shops")] == [4, 1, 4]


@pytest.mark.parametrize(
    ("source", "out", "is_refused"),
    [
        ("in/*.csv", "in/out.csv", True),
        ("in", "in/deep/out.parquet", True),
        ("**/*.csv", "in/deep/out.csv", True),
        ("in/*.csv", "link/out.csv", True),
        ("in/*.csv", "in/out.parquet", False),
        ("in/*.csv", "in/deep/out.csv", False),
    ],
)
def test_an_output_that_the_next_run_would_read_is_refused(tmp_path, source, out, is_refused):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    (tmp_path / "link").symlink_to("in")
    save(tmp_path / "in", as_csv())
    said = grouplink("run", tmp_path / source, "-o", tmp_path / out, exit_code=int(is_refused))
    assert ("is an input" in said) == is_refused != (tmp_path / out).exists()


def test_a_duckdb_file_is_made_and_nothing_else_is_taken_for_one(tmp_path):
    listings = save(tmp_path, as_csv())
    grouplink("run", listings, "-o", tmp_path / "new.duckdb")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["listings.csv", "new.duckdb"]
    with duckdb.connect(tmp_path / "new.duckdb") as db:
        assert groups_in(db.table("groups").df()) == GROUPS
    other = save(tmp_path, "SQLite format 3\0" + "x" * 9999, "other.db")
    assert "cannot be written" in grouplink("run", listings, "-o", other, exit_code=1)
    flags = ["-o", tmp_path / "out.csv", "--output-table", "chains"]
    assert "needs a database" in grouplink("run", listings, *flags, exit_code=1)
