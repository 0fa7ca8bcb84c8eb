"""A script on one machine: what it keeps, and what it does when memory runs out."""

import duckdb
import pandas as pd
import pytest
from duckdb import OutOfMemoryException

from grouplink_core import schemas
from grouplink_core.sql.database import connect, scratch_database
from grouplink_core.sql.scripts import Script, Source, run_here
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
    run_here(db, Script([Source("a.sql", GREEDY.format(key=""))], {"letters": 0}, keeps=("sizes",)))
    assert db.execute("SHOW TABLES").fetchall() == [("sizes",)]


def test_a_statement_that_exceeds_the_memory_runs_in_slices_if_it_has_a_key():
    def sizes(key):
        with scratch_database(50_000_000) as db:
            db.execute("SET threads = 1")
            run_here(
                db,
                Script(
                    [Source("a.sql", GREEDY.format(key=key))], {"letters": 80}, keeps=("sizes",)
                ),
            )
            return db.execute("FROM sizes ORDER BY colour").fetchall()

    with pytest.raises(OutOfMemoryException):
        sizes("")
    assert sizes("-- By colour.") == [(colour, 1000) for colour in range(999)]


def test_semicolons_and_dashes_in_a_text_end_nothing():
    text = (
        "CREATE TEMP TABLE a AS SELECT 'é;\n-- By $x.' AS t; /* é */ INSERT INTO a SELECT $b -- é"
    )
    db = connect()
    run_here(db, Script([Source("a.sql", text)], {"b": "c"}, keeps=("a",)))
    assert db.execute("FROM a").fetchall() == [("é;\n-- By $x.",), ("c",)]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("CREATE TEMP TABLE b AS\nSELECT FROM FROM", r"(?s)LINE 5:.*In x/a.sql\."),
        ("CREATE TEMP TABLE b AS\nSELECT typo FROM a", r"(?s)LINE 5:.*In x/a.sql, line 4\."),
        ("INSERT INTO a SELECT error('no')", r"In x/a.sql, line 4\."),
        ("INSERT INTO a SELECT $unknown", r"(?s)unknown.*In x/a.sql, line 4\."),
        ("CREATE TABLE b AS FROM a", r"(?s)temporary.*In x/a.sql, line 4\."),
        ("-- By n.\nDELETE FROM a", r"(?s)gives rows.*In x/a.sql, line 5\."),
    ],
)
def test_an_error_gives_the_file_and_the_line(fault, message):
    text = f"CREATE TEMP TABLE a AS SELECT 1 AS n;\n\n-- Café.\n{fault};\n"
    with pytest.raises((duckdb.Error, KeyError, ValueError), match=message):
        run_here(connect(), Script([Source("x/a.sql", text)], {}))


def test_a_contributor_can_keep_the_working_tables_of_each_stage(tmp_path, monkeypatch):
    monkeypatch.setenv("GROUPLINK_KEEP_TABLES", str(tmp_path / "kept.duckdb"))
    frame = pd.DataFrame({"name": "Ash", "address": ["1 Elm Road", "1 Elm Rd"], "city": "Ely"})
    linked(frame.head(1))
    db = linked(frame)
    kept = duckdb.connect(tmp_path / "kept.duckdb")
    assert kept.execute("FROM sites.copies").fetchall() == rows(db, schemas.COPIES) != []
    assert kept.execute("SELECT DISTINCT rec FROM sites.spots ORDER BY 1").fetchall() == [
        (0,),
        (1,),
    ]


def test_joins_stay_as_written_only_in_the_statement_that_asks():
    look = (
        "CREATE TEMP TABLE {} AS SELECT current_setting('disabled_optimizers') LIKE '%join_order%';"
    )
    text = f"-- Joined as written.\n{look.format('asked')}\n{look.format('later')}"
    db = connect()
    run_here(db, Script([Source("a.sql", text)], {}, keeps=("asked", "later")))
    assert db.execute("FROM asked, later").fetchall() == [(True, False)]
