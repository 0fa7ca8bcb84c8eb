"""The team's own assets, before and after the pipeline `shops`."""

import dagster as dg
import pandas as pd
from grouplink_pipeline.demo import make_demo

MONTHS = dg.MonthlyPartitionsDefinition(start_date="2025-01-01")


@dg.asset(partitions_def=MONTHS)
def listings(context: dg.AssetExecutionContext) -> pd.DataFrame:
    """Made-up shops, of which a few open and close each month. Put your own query here."""
    shops, _ = make_demo(export=MONTHS.get_partition_keys().index(context.partition_key))
    return shops


@dg.asset(partitions_def=MONTHS, ins={"groups": dg.AssetIn(["shops", "groups"])})
def chain_share(groups: pd.DataFrame) -> pd.DataFrame:
    """The share of each category's shops that belong to a chain."""
    in_chain = groups.assign(share=groups.group_id.notna())
    return in_chain.groupby("category", as_index=False).share.mean()
