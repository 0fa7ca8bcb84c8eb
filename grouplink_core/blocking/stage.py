"""The stage that finds the connected components of records and their links."""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.graphs.components import connected_components
from grouplink_core.sql.database import copy_in, run_script
from grouplink_core.stage import Stage, figures_of

_FIGURES = """
    SELECT count(*) AS blocks, coalesce(sum(n), 0) AS "records in blocks",
        coalesce(array_to_string(max(n, 5), ', '), '') AS "largest blocks"
    FROM (SELECT count(*) AS n FROM blocks GROUP BY block)"""


def find_blocks(db: DuckDBPyConnection, config: Config) -> None:
    run_script(db, __package__, "links.sql")
    edges = db.table("ties").fetchnumpy()
    copy_in(db, "components", pa.table(connected_components(edges["anchor"], edges["link"])))
    run_script(db, __package__, "blocks.sql")


BLOCKS_STAGE = Stage(
    name="blocks",
    description="Disjoint sets of records connected by evidence or a name key. The rest are alone.",
    reads=(schemas.RECORDS, schemas.CLEANED_RECORDS, schemas.EVIDENCE, schemas.NAME_KEYS),
    writes=(schemas.BLOCKS, schemas.BLOCK_LINKS),
    fill=find_blocks,
    figures=lambda db: figures_of(db.execute(_FIGURES)),
)
