"""A script on one machine: what it keeps, and what it does when memory runs out."""

import pytest
from duckdb import OutOfMemoryException

from grouplink_core.engine import LINKING_STAGES
from grouplink_core.sql.database import connect, scratch_database
from grouplink_core.sql.scripts import Script, Statement, run_here
from tests.sharding.support import linked, rows

# Lists cannot spill, and these take some 100 MB.
GREEDY = """
CREATE TEMP TABLE given AS SELECT range % 999 AS colour, range AS amount FROM range(999000);
{key}
CREATE TEMP TABLE sizes AS
SELECT colour, len(list(repeat('x', $letters) || amount)) AS size FROM given GROUP BY colour;
"""


def test_each_table_is_dropped_after_its_last_use():
    db = connect()
    run_here(db, Script([GREEDY.format(key="")], {"letters": 0}, keeps=("sizes",)))
    assert db.execute("SHOW TABLES").fetchall() == [("sizes",)]


def test_a_statement_that_exceeds_the_memory_runs_in_slices_if_it_has_a_key():
    def sizes(key):
        with scratch_database(50_000_000) as db:
            db.execute("SET threads = 1")
            run_here(db, Script([GREEDY.format(key=key)], {"letters": 80}, keeps=("sizes",)))
            return db.execute("FROM sizes ORDER BY colour").fetchall()

    with pytest.raises(OutOfMemoryException):
        sizes("")
    assert sizes("-- By colour.") == [(colour, 1000) for colour in range(999)]


def test_every_statement_with_a_key_gives_the_same_rows_in_slices(monkeypatch):
    whole, run, refused = linked(), Statement.run, set()

    def without_room(statement, db):
        if statement.key and statement.makes == "TABLE":
            refused.add(statement.name)
            raise OutOfMemoryException
        run(statement, db)

    monkeypatch.setattr(Statement, "run", without_room)
    sliced = linked()
    assert "name_chances" in refused
    for table in (table for stage in LINKING_STAGES for table in stage.writes):
        assert rows(sliced, table) == rows(whole, table), table.name


def test_joins_stay_as_written_only_in_the_statement_that_asks():
    look = (
        "CREATE TEMP TABLE {} AS SELECT current_setting('disabled_optimizers') LIKE '%join_order%';"
    )
    text = f"-- Joined as written.\n{look.format('asked')}\n{look.format('later')}"
    db = connect()
    run_here(db, Script([text], {}, keeps=("asked", "later")))
    assert db.execute("FROM asked, later").fetchall() == [(True, False)]
