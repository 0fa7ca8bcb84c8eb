"""DuckDB may change its `hash()` in any release, and nothing that users see may change with it."""

import hashlib

from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect, scalar
from grouplink_pipeline.demo import make_demo
from tests.identity.support import group_ids, grouped


def test_a_first_id_is_the_md5_of_the_least_record_id():
    assert group_ids(grouped([["é2", "é1"]]))["é2"] == (
        "g" + hashlib.md5("é1".encode()).hexdigest()[:16]
    )


def test_another_hash_function_gives_the_same_result():
    usual, other = connect(), connect()
    signatures = [", ".join("abcdefgh"[:count]) for count in range(1, 9)]
    overloads = ", ".join(f"({s}) AS system.main.hash({s}, 'salt')" for s in signatures)
    other.execute(f"CREATE MACRO hash{overloads}")
    assert scalar(usual, "SELECT hash('x', 1)") != scalar(other, "SELECT hash('x', 1)")
    listings, _ = make_demo()
    for db in (usual, other):
        read_frame(db, listings, Config())
        run_stages(db, Config())
    for table in ("groups", "suspect_values"):
        rows = [db.execute(f"FROM {table} ORDER BY ALL").fetchall() for db in (usual, other)]
        assert rows[0]
        assert rows[0] == rows[1]
