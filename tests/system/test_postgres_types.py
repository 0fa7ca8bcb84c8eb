"""Reading PostgreSQL's types that its driver or DuckDB has no room for."""

import hashlib

import pytest

from benchmarks.postgres_server import postgres_server
from grouplink_core.storage.urls import as_source
from tests.reading.support import database, records

pytestmark = pytest.mark.system


def test_nested_arrays_keep_their_shape_and_any_numeric_its_digits():
    with postgres_server() as server:
        server.run(
            """CREATE TABLE shops AS SELECT 'Kiwi' AS name, ARRAY[[1, 2], [3, 4]] AS hours,
            ARRAY[['011'], ['022']] AS phones, 0.00123::numeric(3, 5) AS share"""
        )
        [record] = records(as_source(server.with_password))
    cells = database().execute("SELECT c1, c2, c3 FROM records").fetchall()
    assert cells == [("[[1,2],[3,4]]", '[["011"],["022"]]', "0.00123")]
    assert record["phone"] == "011;022"
    # The id is a hash of the flat lists.
    text = b"hours\x1e[1, 2, 3, 4]\x1fname\x1eKiwi\x1fphones\x1e011;022\x1fshare\x1e0.00123"
    assert record["id"] == "r" + hashlib.md5(text).hexdigest()[:16]
