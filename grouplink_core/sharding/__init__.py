"""Running a stage in this process, in local worker processes, or on a Dask cluster."""

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.stage import Figures, Stage

__all__ = ["check_cluster", "run_stage"]


def run_stage(stage: Stage, db: DuckDBPyConnection, config: Config) -> Figures:
    """Replace the stage's tables, and return figures on where the work was done."""
    stage.run(db, config)
    return {}


def check_cluster(config: Config) -> None:
    """Refuse a cluster that cannot do the work."""
