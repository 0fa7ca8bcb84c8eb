"""Reading the user's files: listings, truth, fixes and configuration."""

from grouplink_core.reading.earlier import read_earlier_groups
from grouplink_core.reading.fixes import Fix, read_fixes, store_link_fixes, store_value_fixes
from grouplink_core.reading.records import read_frame, read_records
from grouplink_core.reading.settings import parse_config, read_config
from grouplink_core.reading.truth import read_truth

__all__ = [
    "Fix",
    "parse_config",
    "read_config",
    "read_earlier_groups",
    "read_fixes",
    "read_frame",
    "read_records",
    "read_truth",
    "store_link_fixes",
    "store_value_fixes",
]
