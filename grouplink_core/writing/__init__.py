"""Writing the result: our columns and then the input's own, in the order of the input."""

from grouplink_core.writing.files import check_output, write_output
from grouplink_core.writing.table import output_names

__all__ = ["check_output", "output_names", "write_output"]
