"""Writing the result: our columns and then the input's own, in the order of the input."""

from grouplink_core.writing.files import check_output, write_output
from grouplink_core.writing.table import (
    CHAINS,
    DETAILED_GROUPS,
    DETAILS,
    GROUPS,
    our_columns,
    output_names,
    results_query,
)

__all__ = [
    "CHAINS",
    "DETAILED_GROUPS",
    "DETAILS",
    "GROUPS",
    "check_output",
    "our_columns",
    "output_names",
    "results_query",
    "write_output",
]
