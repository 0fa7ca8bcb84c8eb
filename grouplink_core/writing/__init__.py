"""Writing the result: our columns and then the input's own, in the order of the input."""

from grouplink_core.writing.table import CHAINS, DETAILS, GROUPS, our_columns, results_query
from grouplink_core.writing.targets import write_output

__all__ = ["CHAINS", "DETAILS", "GROUPS", "our_columns", "results_query", "write_output"]
