"""From the name cells to `affiliation_parts`, and to the addresses that stand inside them."""

from duckdb import DuckDBPyConnection

from grouplink_core.cleaning.affiliations.parts import take_apart
from grouplink_core.cleaning.cells import KINDS
from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script, scalar, script_text

_BATCH = 250_000  # texts; it bounds the memory outside DuckDB


def clean_affiliations(db: DuckDBPyConnection, layout: Layout) -> bool:
    """Write `affiliation_parts`, and say whether any line holds an e-mail address or a URL.

    Afterwards the name in the view `cells` is the line's surest organisation, and `dominant_cells`
    has those addresses too.
    """
    _parse(db)
    db.execute("SET VARIABLE name_column = $1", [layout.ranked("name")[0].name])
    run_script(db, __package__, "views.sql")
    others = " UNION ALL BY NAME FROM column_cells" if layout.meaning(*KINDS) else ""
    if others:
        db.execute("ALTER VIEW dominant_cells RENAME TO column_cells")
    db.execute(f"CREATE OR REPLACE TEMP VIEW dominant_cells AS FROM inline_cells{others}")
    return bool(scalar(db, "SELECT count(*) FROM inline_addresses"))


def _parse(db: DuckDBPyConnection) -> None:
    run_script(db, __package__, "pieces.sql")
    tokens = script_text(__package__, "tokens.sql")
    for first in range(0, scalar(db, "SELECT count(*) FROM distinct_pieces"), _BATCH):
        texts = db.sql(tokens, params={"first": first, "end": first + _BATCH})
        [batch] = texts.to_arrow_table().combine_chunks().to_batches()
        db.register("incoming", take_apart(batch))
        db.execute("INSERT INTO piece_parts BY NAME FROM incoming")
        db.unregister("incoming")
    run_script(db, __package__, "parts.sql")
