type: grouplink_pipeline.GrouplinkComponent

attributes:
  source: listings
  key_prefix: shops
  project: grouplink/shops
  partitions_def:
    type: monthly
    start_date: "2025-01-01"
