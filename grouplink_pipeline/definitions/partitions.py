"""Each snapshot is one partition of every asset."""

import dagster as dg

SNAPSHOTS_NAME = "snapshots"
SNAPSHOTS = dg.DynamicPartitionsDefinition(name=SNAPSHOTS_NAME)
PARTITION_TAG = "dagster/partition"
