"""A second pipeline, built in Python, on an Arrow table without partitions."""

from pathlib import Path

import dagster as dg
import pyarrow as pa
from grouplink_pipeline import build_grouplink_defs
from grouplink_pipeline.demo import make_demo

ROOT = Path(__file__).parents[3]


@dg.asset
def payees() -> pa.Table:
    shops, _ = make_demo(seed=2)
    return pa.Table.from_pandas(shops.rename(columns={"name": "Paid To"}))


@dg.definitions
def vendors() -> dg.Definitions:
    linked = build_grouplink_defs(
        source=payees,
        key_prefix="vendors",
        project=ROOT / "grouplink" / "vendors",
        config={"columns": {"Paid To": "name"}},
    )
    return dg.Definitions.merge(dg.Definitions(assets=[payees]), linked)
