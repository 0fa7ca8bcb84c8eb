"""The assets from `cleaned_values` to `clusters`: one stage each."""

from grouplink_core.sharding import run_stage
from grouplink_core.stage import Stage
from grouplink_pipeline.project.steps.step import Step

# The column that names the sets of records in an asset's table, where their sizes matter.
_SETS = {"blocks": "block", "v_cliques": "clique", "cores": "core", "clusters": "cluster"}


def fill(step: Step, stage: Stage) -> None:
    """Fill a stage's tables, and show their figures."""
    db, config = step.session.db, step.session.config
    how = run_stage(stage, db, config, step.session.store)
    step.figures |= stage.figures(db) | how | {"memory limit": str(config.run.memory_limit)}


def run(step: Step, stage: Stage) -> None:
    fill(step, stage)
    if stage.name in _SETS:
        step.show(f"largest {stage.name}", _largest(stage.name, _SETS[stage.name]))
    preview(step, stage)


def preview(step: Step, stage: Stage) -> None:
    for table in stage.writes:
        step.show(f"preview of {table.name}", f"FROM {table.name} LIMIT 5")


def _largest(table: str, key: str) -> str:
    return f"""
        WITH largest AS (
            SELECT {key}, count(*) AS records, min(rec) AS rec FROM {table}
            WHERE {key} IS NOT NULL GROUP BY {key} ORDER BY records DESC, {key} LIMIT 10
        )
        SELECT records, name AS "first name", {key} FROM largest JOIN cleaned_records USING (rec)
        ORDER BY records DESC, {key}
    """
