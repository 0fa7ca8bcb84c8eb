"""Each record's group as a function of SQL, so that the input can be written as it is scanned.

A join loses the order of the records, and to sort them again is to copy or spill the whole input.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, struct_type
from duckdb.sqltypes import BIGINT

from grouplink_core.schemas import OUR_COLUMNS
from grouplink_core.sql.database import column_types, scalar
from grouplink_core.sql.functions import sql_function

_BATCH = 50_000
_COLUMNS = OUR_COLUMNS[1:]
_LISTED = ", ".join(_COLUMNS)
# Rows with one result share it, as these are held outside DuckDB's memory limit.
_RESULTS = f"""
    SELECT []::BIGINT[] AS recs, 1::BIGINT AS group_size, 'alone' AS role
    UNION ALL BY NAME
    SELECT list(rec) AS recs, {_LISTED} FROM groups
    WHERE coalesce(group_id, group_name) NOT NULL GROUP BY {_LISTED}"""


@contextmanager
def looking_up(db: DuckDBPyConnection) -> Iterator[None]:
    """Hold `result_of(rec)`: a struct of our columns after `record_id`."""
    places = np.zeros(scalar(db, "SELECT count(*) FROM records"), np.int32)  # 0 is alone
    parts: list[pa.StructArray] = []
    for batch in db.sql(_RESULTS).to_arrow_reader(_BATCH):
        recs = batch["recs"]
        places[recs.flatten()] = sum(map(len, parts)) + pc.list_parent_indices(recs).to_numpy()
        parts.append(batch.select(_COLUMNS).to_struct_array())
    results = pa.concat_arrays(parts)
    parts.clear()

    def result_of(recs: pa.ChunkedArray) -> pa.StructArray:
        return results.take(places[recs.to_numpy()])

    types = column_types(db, "groups")
    result = struct_type({name: types[name] for name in _COLUMNS})
    with sql_function(db, "result_of", result_of, [BIGINT], result):
        yield
