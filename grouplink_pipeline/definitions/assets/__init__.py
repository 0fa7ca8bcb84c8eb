"""Every asset, in data order."""

from grouplink_pipeline.definitions.assets.groups import groups
from grouplink_pipeline.definitions.assets.linking import LINKING_ASSETS
from grouplink_pipeline.definitions.assets.review import evaluation, group_changes, report
from grouplink_pipeline.definitions.assets.sources import link_fixes, records, value_fixes

ALL_ASSETS = [
    records, value_fixes, link_fixes, *LINKING_ASSETS, groups, evaluation, group_changes, report,
]  # fmt: skip
