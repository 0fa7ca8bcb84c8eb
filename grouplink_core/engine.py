"""The stages in data order, and running them all."""

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.blocking import BLOCKS_STAGE
from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.clustering import CLUSTERS_STAGE, SATELLITES_STAGE
from grouplink_core.config import Config
from grouplink_core.cores import CORES_STAGE, SIMPLIFIED_INDEX_STAGE, V_CLIQUES_STAGE
from grouplink_core.evidence import EVIDENCE_STAGE
from grouplink_core.identity import GROUPS_STAGE
from grouplink_core.sharding import run_stage
from grouplink_core.sites import SITES_STAGE

METHOD_VERSION = 2
"""Raise this with any change that can alter a working table, so that stored snapshots rerun."""

LINKING_STAGES = (
    CLEANED_VALUES_STAGE,
    SITES_STAGE,
    EVIDENCE_STAGE,
    BLOCKS_STAGE,
    V_CLIQUES_STAGE,
    SIMPLIFIED_INDEX_STAGE,
    CORES_STAGE,
    SATELLITES_STAGE,
    CLUSTERS_STAGE,
)


def run_stages(db: DuckDBPyConnection, config: Config) -> None:
    """Go from `records` to `groups`, with no history and with the fixes that `db` holds, if any."""
    present = {name for (name,) in db.execute("SHOW TABLES").fetchall()}
    for table in (schemas.VALUE_FIXES, schemas.LINK_FIXES):
        if table.name not in present:
            table.create(db)
    for stage in (*LINKING_STAGES, GROUPS_STAGE):
        run_stage(stage, db, config)
