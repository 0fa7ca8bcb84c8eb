"""The stages in data order, and running them all."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from grouplink_core import schemas
from grouplink_core.blocking import BLOCKS_STAGE
from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.clustering import CLUSTERS_STAGE, SATELLITES_STAGE
from grouplink_core.config import Config, Preset
from grouplink_core.cores import CORES_STAGE, SIMPLIFIED_INDEX_STAGE, V_CLIQUES_STAGE
from grouplink_core.evidence import EVIDENCE_STAGE, stage_with
from grouplink_core.identity import GROUPS_STAGE, add_near_names
from grouplink_core.sharding import run_stage, storing
from grouplink_core.sites import SITES_STAGE
from grouplink_core.stage import Figures

if TYPE_CHECKING:
    from grouplink_core.sharding.store import Store

METHOD_VERSION = 7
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


def unused_brands(preset: Preset, config: Config) -> list[str]:
    """Why lists of known brands count for nothing in this run, if that is so."""
    if preset == "organisations":
        return ["They are for businesses, and these rows were read as people: see --preset."]
    return ["The paper's rules use no list."] if config.method == "paper" else []


def run_stages(
    db: DuckDBPyConnection,
    config: Config,
    store: "Store | None" = None,
    *,
    explains: bool = True,
    watch: Callable[[str, Figures], AbstractContextManager[None]] | None = None,
) -> None:
    """Go from `records` to `groups`, with no history and with any fixes and brands in `db`.

    `store` is the run's storage, if the caller has opened it. Without `explains`, the reasons that
    the report and `explain` give are not worked out. `watch` surrounds each stage, and is given its
    name and the dict that will hold its figures.
    """
    present = {name for (name,) in db.execute("SHOW TABLES").fetchall()}
    for table in (schemas.VALUE_FIXES, schemas.LINK_FIXES, *schemas.BRAND_TABLES):
        if table.name not in present:
            table.create(db)
    with nullcontext(store) if store else storing(db, config, copies=True) as opened:
        for listed in (*LINKING_STAGES, GROUPS_STAGE):
            stage = stage_with(explains=explains) if listed is EVIDENCE_STAGE else listed
            figures: Figures = {}
            with watch(stage.name, figures) if watch else nullcontext():
                if stage is GROUPS_STAGE:
                    add_near_names(db, lambda: stage_with(explains=False).run(db, config))
                how = run_stage(stage, db, config, opened)
                if watch:
                    figures |= stage.figures(db) | how
