"""Writing the result: our columns and then the input's own, in the order of the input."""

from grouplink_core.writing.table import (
    CHAINS,
    DETAILED_GROUPS,
    DETAILS,
    GROUPS,
    our_columns,
    output_names,
    results_query,
)
from grouplink_core.writing.targets import check_output, check_room, table_name, write_output

__all__ = [
    "CHAINS",
    "DETAILED_GROUPS",
    "DETAILS",
    "GROUPS",
    "check_output",
    "check_room",
    "our_columns",
    "output_names",
    "results_query",
    "table_name",
    "write_output",
]
