"""Scoring the method beside the paper's and five simple rules, all on the same cleaned values."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

import pyarrow as pa

from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.config import Config
from grouplink_core.cores import CORES_STAGE, V_CLIQUES_STAGE
from grouplink_core.evaluation import Scores, score
from grouplink_core.graphs.components import connected_components
from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script
from grouplink_core.storage.urls import Source
from grouplink_core.tuning.bench import (
    CLUSTERS,
    CORES,
    SAME_NAMES,
    Bench,
    find,
    open_bench,
    with_copies,
)

_FIRST_WORDS = "SELECT rec, split_part(name, ' ', 1) AS group_id FROM cleaned_records"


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
    ours = config.model_copy(update={"method": "grouplink"})
    paper = config.model_copy(update={"method": "paper"})
    with open_bench(source, truth, config) as bench:
        results = {}

        def measure(method: str, since: float, grouping: Callable[[], str]) -> float:
            say(f"Linking by {method}")
            seconds = since + _timed(lambda: find(bench.db, grouping()))
            results[method] = MethodScores(method, score(bench.db, "found"), seconds)
            return seconds

        read = _timed(lambda: bench.read(config))
        bench.check_labels(say)
        bench.check_settings(config, say)
        cleaned = read + _timed(lambda: bench.run(config, CLEANED_VALUES_STAGE))
        measure("grouplink", cleaned, lambda: _clusters(bench, ours))
        measure("same-name", cleaned, lambda: SAME_NAMES)
        measure("same-domain", cleaned, lambda: _main_domains(bench))
        indexed = cleaned + _timed(lambda: bench.run(paper, V_CLIQUES_STAGE))
        measure("connected-graph", indexed, lambda: _components(bench))
        cored = measure("core-only", indexed, lambda: _cores(bench, paper))
        measure("paper", cored, lambda: _clusters(bench, paper))
        measure("first-word", cleaned, lambda: _FIRST_WORDS)
    return [results.pop("grouplink"), results.pop("paper"), *results.values()]


def _timed(work: Callable[[], None]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def _clusters(bench: Bench, config: Config) -> str:
    bench.run(config)
    return CLUSTERS


def _cores(bench: Bench, config: Config) -> str:
    bench.run(config, CORES_STAGE)
    return CORES


def _main_domains(bench: Bench) -> str:
    websites = [column.name for column in Layout.load(bench.db).meaning("url")]
    run_script(bench.db, __package__, "main_domains.sql", websites=websites)
    return "FROM main_domains"


def _components(bench: Bench) -> str:
    """The connected components of the similarity graph, found on the v-cliques that overlap."""
    one, other = run_script(bench.db, __package__, "clique_graph.sql").fetchnumpy().values()
    bench.db.register("components", pa.table(connected_components(one, other)))
    return with_copies(
        "SELECT rec, component AS group_id FROM first_cliques JOIN components ON node = vertex"
    )
