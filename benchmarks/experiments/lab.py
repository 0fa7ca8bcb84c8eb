"""One labelled file under one configuration, blocked once and then grouped in many ways."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from benchmarks.experiments.one_stage import Edge, Grouping, Record, pairs
from benchmarks.experiments.second_stage import Features, Links
from benchmarks.experiments.variants import NO_CORES, assign, hash_table
from grouplink_core.blocking import BLOCKS_STAGE
from grouplink_core.clustering import CLUSTERS_STAGE, SATELLITES_STAGE
from grouplink_core.clustering.elements import Cluster, Element
from grouplink_core.clustering.signatures import read_batches
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings, Config
from grouplink_core.cores import CORES_STAGE, SIMPLIFIED_INDEX_STAGE, V_CLIQUES_STAGE
from grouplink_core.errors import GrouplinkError
from grouplink_core.evaluation import Scores, score
from grouplink_core.sql.database import run_script, scalar
from grouplink_core.stage import Stage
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

MOST_ROWS = 20_000


class Elements(NamedTuple):
    blocks: list[list[Element]]
    records: dict[int, list[Record]]
    """The records of each element, by its id."""


class Lab:
    """Sites go by their `tie`, so that no baseline depends on the order of the rows."""

    def __init__(self, bench: Bench, config: Config) -> None:
        self.source, self.truth, self.db, self.config = bench.source, bench.truth, bench.db, config
        # A site in no block has no tie, and only SameName can group it.
        self.db.execute(
            "CREATE OR REPLACE TABLE record_ties AS"
            " SELECT rec, record_id, coalesce(tie, rec::UBIGINT) AS tie"
            " FROM records LEFT JOIN blocks USING (rec)"
        )
        self._clustered: dict[object, Grouping] = {}
        self._scores: dict[frozenset[tuple[Record, int]], Scores] = {}

    def score(self, grouping: Grouping) -> Scores:
        # Many variants change nothing, and scoring costs more than most of them.
        key = frozenset(grouping.items())
        if key not in self._scores:
            self.db.register("grouping", hash_table(grouping, "tie", "group_id"))
            sites = 'SELECT rec, group_id FROM record_ties JOIN "grouping" USING (tie)'
            find(self.db, with_copies(sites))
            self._scores[key] = score(self.db, "found")
        return self._scores[key]

    def same_name(self) -> Grouping:
        return self._grouping(SAME_NAMES)

    def cores(
        self, k: int | None = None, *, graph: Stage = V_CLIQUES_STAGE, cores: Stage = CORES_STAGE
    ) -> Grouping:
        """The first stage, with another k or a stand-in. `clusters` goes on from its tables."""
        for stage in (graph, SIMPLIFIED_INDEX_STAGE, cores):
            stage.run(self.db, self._with_k(k))
        return self._grouping(CORES)

    def clusters(self, k: int | None = None) -> Grouping:
        """The product's second stage, on the cores that were found last."""
        for stage in (SATELLITES_STAGE, CLUSTERS_STAGE):
            stage.run(self.db, self._with_k(k))
        return self._grouping(CLUSTERS)

    def settings(self, **changes: float) -> ClusteringSettings:
        return self.config.clustering.model_copy(update=changes)

    def clustered(
        self, similarity: Similarity, *, exhaustive: bool = False, adjusted: bool = True
    ) -> Grouping:
        """A variant of the second stage, on the product's cores."""
        key = (type(similarity), similarity.settings, exhaustive, adjusted)
        if key not in self._clustered:
            k = self.config.k
            self._clustered[key] = self._assign(self._elements, similarity, k, exhaustive, adjusted)
        return self._clustered[key]

    def clustered_without_cores(self, similarity: Similarity) -> Grouping:
        """The second stage on single records. With no core to be robust, k is 0."""
        return self._assign(self._singles, similarity, 0, exhaustive=False, adjusted=True)

    @cached_property
    def links(self) -> Links:
        return {
            single.id: [link.key for link in single.links]
            for block in self._singles.blocks
            for single in block
        }

    @cached_property
    def features(self) -> Features:
        return dict(run_script(self.db, __package__, "features.sql").fetchall())

    @cached_property
    def kinds(self) -> dict[int, str]:
        """The kind of each dominant value, by the key that blocking gives it."""
        rows = self.db.execute("SELECT DISTINCT key_of_value(kind, value), kind FROM evidence")
        return dict(rows.fetchall())

    @cached_property
    def edges(self) -> list[Edge]:
        return [Edge(self.similarity(one, other), one, other) for one, other in pairs(self.links)]

    def similarity(self, one: Record, other: Record) -> float:
        """The paper's sim between two records, before its cap at 1."""
        return self._measure(self._alone[one].head, self._alone[other])

    @cached_property
    def _measure(self) -> Similarity:
        return Similarity(self.config.clustering)

    @cached_property
    def _alone(self) -> dict[Record, Cluster]:
        return {single.id: Cluster([single]) for block in self._singles.blocks for single in block}

    @cached_property
    def _elements(self) -> Elements:
        return self._read_elements(CORES_STAGE)

    @cached_property
    def _singles(self) -> Elements:
        return self._read_elements(NO_CORES)

    def _read_elements(self, cores: Stage) -> Elements:
        found = Elements([], {})

        def read(db: DuckDBPyConnection, config: Config) -> None:
            db.execute("CREATE TEMP TABLE contested_blocks AS SELECT DISTINCT block FROM cores")
            found.blocks.extend(block for batch in read_batches(db) for block in batch)
            members = db.execute(
                "SELECT element, list(tie) FROM element_records JOIN blocks USING (rec) GROUP BY 1"
            )
            found.records.update(members.fetchall())

        self.cores(cores=cores)
        replace(CLUSTERS_STAGE, fill=read).run(self.db, self.config)
        return found

    @staticmethod
    def _assign(
        elements: Elements, similarity: Similarity, k: int, exhaustive: bool, adjusted: bool
    ) -> Grouping:
        grouping: Grouping = {}
        for block in elements.blocks:
            if len(block) == 1:
                grouping |= dict.fromkeys(elements.records[block[0].id], block[0].id)
                continue
            assignment = assign(block, similarity, k, exhaustive=exhaustive, adjusted=adjusted)
            for element, home in assignment.home.items():
                grouping |= dict.fromkeys(elements.records[element.id], home.head.id)
        return grouping

    def _with_k(self, k: int | None) -> Config:
        return self.config if k is None else self.config.model_copy(update={"k": k})

    def _grouping(self, query: str) -> Grouping:
        """One of the product's groupings, with each group under the least of its ties."""
        rows = self.db.execute(
            f"""SELECT tie, min(tie) OVER (PARTITION BY group_id)
            FROM ({query}) ANTI JOIN copies USING (rec) JOIN record_ties USING (rec)
            WHERE group_id NOT NULL"""
        )
        return dict(rows.fetchall())


@contextmanager
def open_lab(source: Source, truth: Path, config: Config) -> Iterator[Lab]:
    with open_bench(source, truth, config) as bench:
        # The tables are so small that more threads only add their own cost.
        bench.db.execute("SET threads = 1")
        bench.check(config, lambda _: None)
        if (rows := scalar(bench.db, "SELECT count(*) FROM records")) > MOST_ROWS:
            raise GrouplinkError(
                f"{source} has {rows:,} rows, and the baselines compare pairs of records. "
                f"Give a part of at most {MOST_ROWS:,} rows, or use `grouplink compare`."
            )
        bench.run(config, BLOCKS_STAGE)
        yield Lab(bench, config)
