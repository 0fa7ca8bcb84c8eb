"""Arrow tables and polars frames are linked as DataFrames are."""

import uuid
from decimal import Decimal

import polars as pl
import pyarrow as pa
import pytest

from grouplink_core import GrouplinkError, link
from tests.reading.support import GROUPS, HEADER, OBJECTS, groups_in

OURS = ["record_id", "group_id", "group_name", "group_size", "role", "similarity"]
TABLE = pa.Table.from_pylist(OBJECTS)


def test_an_arrow_table_comes_back_as_one_with_its_columns_untouched():
    odd = {
        "role": pa.nulls(10),
        "kind": pa.array(["a", "b"] * 5).dictionary_encode(),
        "huge": pa.array([Decimal(10) ** 50] * 10, pa.decimal256(60)),
        "key": pa.array([uuid.UUID(int=1).bytes] * 10, pa.uuid()),
    }
    table = pa.table({**dict(zip(HEADER, TABLE.columns, strict=True)), **odd})
    result = link(pa.concat_tables([table[:3], table[3:]]))
    assert result.column_names == [*OURS, *HEADER, "input_role", "kind", "huge", "key"]
    assert result.columns[6:] == table.columns
    assert groups_in(result.select(OURS).to_pandas()) == GROUPS


def test_a_stream_of_batches_is_read_once():
    assert groups_in(link(TABLE.to_reader(3)).to_pandas()) == GROUPS


@pytest.mark.parametrize("kind", [pl.DataFrame, pl.LazyFrame])
def test_a_polars_frame_comes_back_as_one(kind):
    frame = kind(OBJECTS).with_columns(pl.col("category").cast(pl.Categorical), role=pl.lit([1]))
    result = link(frame)
    assert isinstance(result, kind)
    found = result.lazy().collect()
    assert found.columns == [*OURS, *HEADER, "input_role"]
    assert found["category"].dtype == pl.Categorical
    assert groups_in(found.select(OURS).to_pandas()) == GROUPS


@pytest.mark.parametrize("other", [OBJECTS, TABLE["name"], pl.Series(["a"])], ids=type)
def test_what_is_no_table_is_refused(other):
    with pytest.raises(GrouplinkError, match="a polars frame or an Arrow table"):
        link(other)
