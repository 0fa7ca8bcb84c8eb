"""Writing the result: our columns and then the input's own, in the order of the input."""

from grouplink_core.writing.overlap import is_input, key_of
from grouplink_core.writing.parts import check_folder, is_folder, publish_parts
from grouplink_core.writing.table import (
    CHAINS,
    DETAILED_GROUPS,
    DETAILS,
    GROUPS,
    Contents,
    as_stored,
    our_columns,
    output_names,
    results_query,
)
from grouplink_core.writing.targets import (
    check_input,
    check_output,
    table_name,
    write_output,
    written_key,
)

__all__ = [
    "CHAINS",
    "DETAILED_GROUPS",
    "DETAILS",
    "GROUPS",
    "Contents",
    "as_stored",
    "check_folder",
    "check_input",
    "check_output",
    "is_folder",
    "is_input",
    "key_of",
    "our_columns",
    "output_names",
    "publish_parts",
    "results_query",
    "table_name",
    "write_output",
    "written_key",
]
