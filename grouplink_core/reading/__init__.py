"""Reading the user's files: listings, truth, fixes, known brands and configuration."""

from grouplink_core.columns import chosen_headers, describe_layout, doubts
from grouplink_core.reading.earlier import read_earlier_groups
from grouplink_core.reading.fixes import Fix, read_fixes, store_link_fixes, store_value_fixes
from grouplink_core.reading.formats.kinds import INPUT_SUFFIXES
from grouplink_core.reading.records import read_frame, read_records
from grouplink_core.reading.settings import parse_config, read_config
from grouplink_core.reading.sources.changes import (
    check_source,
    is_read_from,
    outside_marks,
    table_marks,
)
from grouplink_core.reading.sources.fetching import spooled
from grouplink_core.reading.sources.listing import source_files
from grouplink_core.reading.truth import read_truth

__all__ = [
    "INPUT_SUFFIXES",
    "Fix",
    "check_source",
    "chosen_headers",
    "describe_layout",
    "doubts",
    "is_read_from",
    "outside_marks",
    "parse_config",
    "read_config",
    "read_earlier_groups",
    "read_fixes",
    "read_frame",
    "read_records",
    "read_truth",
    "source_files",
    "spooled",
    "store_link_fixes",
    "store_value_fixes",
    "table_marks",
]
