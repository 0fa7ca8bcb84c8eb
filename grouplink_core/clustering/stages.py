"""The two stages: listing the satellites, and clustering them with the cores."""

from collections.abc import Iterator

import pyarrow as pa
from duckdb import DuckDBPyConnection

from grouplink_core.clustering.algorithm import cluster
from grouplink_core.clustering.averaging import Spellings, Ties, merge_by_chances
from grouplink_core.clustering.elements import Element
from grouplink_core.clustering.signatures import read_batches
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings, Config
from grouplink_core.graphs.blocks import rows_by_block
from grouplink_core.graphs.collector import collector_paused
from grouplink_core.schemas import BLOCK_LINKS, BLOCKS, CLUSTERS, CORES, SATELLITES
from grouplink_core.sql.database import copy_in, run_script
from grouplink_core.stage import Stage, figures_of

_Outcome = tuple[int, int | None, float, int | None, float]

_OUTCOME_TYPES = {
    "element": "uint64",
    "cluster": "uint64",
    "similarity": "double",
    "runner_up": "uint64",
    "runner_up_similarity": "double",
}
_SATELLITE_FIGURES = """
    SELECT count(*) AS satellites, count(DISTINCT block) AS "blocks with satellites"
    FROM satellites"""


def _fill_satellites(db: DuckDBPyConnection, config: Config) -> None:
    db.execute("INSERT INTO satellites SELECT block, rec FROM blocks ANTI JOIN cores USING (rec)")


def _fill_clusters(db: DuckDBPyConnection, config: Config) -> None:
    [(contested, of_spellings)] = run_script(db, __package__, "settle.sql").fetchall()
    if contested:
        _cluster_by_values(db, config)
    if of_spellings:
        _cluster_by_chances(db, config.clustering)


@collector_paused()
def _cluster_by_chances(db: DuckDBPyConnection, settings: ClusteringSettings) -> None:
    ties = run_script(db, __package__, "spelling_ties.sql", candidates=settings.candidates_per_link)
    elements, homes = [], []
    for rows in rows_by_block(ties):
        clusters: dict[int, Spellings] = {}
        for _, element, size, has_company_id, other, number, thousandths in rows:
            if element not in clusters:
                clusters[element] = Spellings(size, has_company_id, [element])
            clusters[element].ties[other] = Ties(number, thousandths)
        for merged in merge_by_chances(clusters, settings):
            elements += merged.elements
            homes += merged.elements[:1] * len(merged.elements)
    schema = pa.schema({"element": "uint64", "home": "uint64"})
    copy_in(db, "homes", pa.table([elements, homes], schema=schema))
    run_script(db, __package__, "spelling_clusters.sql")


def _cluster_by_values(db: DuckDBPyConnection, config: Config) -> None:
    similarity = Similarity(config.clustering)
    schema = pa.schema(_OUTCOME_TYPES.items())
    for blocks in read_batches(db):
        rows = [row for block in blocks for row in _outcomes(block, similarity, config.k)]
        db.register("outcomes", pa.table(list(zip(*rows, strict=True)), schema=schema))
        run_script(db, __package__, "store.sql")
        db.unregister("outcomes")


def _outcomes(block: list[Element], similarity: Similarity, k: int) -> Iterator[_Outcome]:
    assignment, standings = cluster(block, similarity, k)
    ids = {found: min(member.id for member in found.members()) for found in assignment.clusters()}
    for element, (own, runner_up, next_best) in standings.items():
        home = assignment.home.get(element)
        yield (
            element.id,
            ids[home] if home else None,
            own,
            ids[runner_up] if runner_up else None,
            next_best,
        )


SATELLITES_STAGE = Stage(
    name="satellites",
    description="The records that share evidence with another but are in no core.",
    reads=(BLOCKS, CORES),
    writes=(SATELLITES,),
    fill=_fill_satellites,
    figures=lambda db: figures_of(db.execute(_SATELLITE_FIGURES)),
    shard_by="block",
)

CLUSTERS_STAGE = Stage(
    name="clusters",
    description="Cores with the satellites most like them, adjusted while the SV-index rises.",
    reads=(BLOCKS, BLOCK_LINKS, CORES, SATELLITES),
    writes=(CLUSTERS,),
    fill=_fill_clusters,
    figures=lambda db: figures_of(run_script(db, __package__, "figures.sql")),
    settings=("k", "clustering"),
    shard_by="block",
)
