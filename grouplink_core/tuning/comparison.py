"""Scoring the method beside the paper's and five simple rules, all on the same cleaned values."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

import pyarrow as pa

from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.config import Config
from grouplink_core.cores import CORES_STAGE, V_CLIQUES_STAGE
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.evaluation import Scores, score
from grouplink_core.graphs.components import connected_components
from grouplink_core.layout import Layout
from grouplink_core.storage.urls import Source
from grouplink_core.tuning.bench import CLUSTERS, CORES, SAME_NAMES, find, open_bench, with_copies

_FIRST_WORDS = "SELECT rec, split_part(name, ' ', 1) AS group_id FROM cleaned_records"
# One domain for each record: a website's before an e-mail's, then the one that most records hold.
_MAIN_DOMAINS = """SELECT rec, max((is_website, holders, value))[3] AS group_id FROM (
    SELECT rec, value, list_contains(getvariable('websites'), attribute) AS is_website,
           count(*) OVER (PARTITION BY value) AS holders
    FROM cleaned_values WHERE kind = 'domain' AND discarded IS NULL) GROUP BY rec"""
_COMPONENTS = with_copies("SELECT node AS rec, component AS group_id FROM components")

# Each method: whose rules it runs, up to which stage, and the query for its groups.
_METHODS = {
    "grouplink": ("grouplink", LINKING_STAGES[-1], CLUSTERS),
    "paper": ("paper", LINKING_STAGES[-1], CLUSTERS),
    "same-name": ("paper", CLEANED_VALUES_STAGE, SAME_NAMES),
    "same-domain": ("paper", CLEANED_VALUES_STAGE, _MAIN_DOMAINS),
    "connected-graph": ("paper", V_CLIQUES_STAGE, _COMPONENTS),
    "core-only": ("paper", CORES_STAGE, CORES),
    "first-word": ("paper", CLEANED_VALUES_STAGE, _FIRST_WORDS),
}


@dataclass(frozen=True)
class MethodScores:
    method: str
    scores: Scores
    seconds: float
    """What the method takes by itself, reading and cleaning included."""


def compare(
    source: Source, truth: Path, config: Config, say: Callable[[str], None] = lambda _: None
) -> list[MethodScores]:
    """Link `source` by each method, and score each against `truth`."""
    results = []
    with open_bench(source, truth, config) as bench:
        bench.check(config, say)
        websites = [column.name for column in Layout.load(bench.db).meaning("url")]
        bench.db.execute("SET VARIABLE websites = $1::VARCHAR[]", [websites])
        for method, (rules, until, grouping) in _METHODS.items():
            say(f"Linking by {method}")
            seconds = bench.run(config.model_copy(update={"method": rules}), until)
            start = perf_counter()
            if grouping == _COMPONENTS:
                edges = (
                    "SELECT rec, min(rec) OVER (PARTITION BY block, clique) AS least FROM v_cliques"
                )
                components = connected_components(*bench.db.sql(edges).fetchnumpy().values())
                bench.db.register("components", pa.table(components))
            find(bench.db, grouping)
            seconds += perf_counter() - start
            results.append(MethodScores(method, score(bench.db, "found"), seconds))
    return results
