"""The patterns by which a fix names records that it has not seen yet, such as `Aldi *`.

A pattern is compared with a cell as exported, so that a change to the cleaning never changes what a
stored fix means. Case, accents and punctuation do not count, and `*` stands for any text. The
report's `patterns.js` follows the same rule.
"""

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import run_script


def create_pattern_macros(db: DuckDBPyConnection) -> None:
    """Define `plain(cell)`, and `matches(cells, patterns)` over two tables."""
    run_script(db, __package__, "patterns.sql")
