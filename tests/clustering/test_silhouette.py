"""The SV-index and the outcome of clustering, held to a plain computation on single records."""

import random
from math import prod

import pytest
from jellyfish import jaro_winkler_similarity

from grouplink_core.clustering.algorithm import cluster
from grouplink_core.clustering.assignment import Assignment
from grouplink_core.clustering.signatures import read_batches
from grouplink_core.clustering.silhouette import sv_index
from grouplink_core.clustering.similarity import Similarity
from grouplink_core.config import ClusteringSettings
from tests.clustering.blocks import Record, database, number

# Every holder of a link is a candidate, and no two weights are equal.
SETTINGS = ClusteringSettings(
    candidates_per_link=100,
    common_weight=0.45,
    dominant_weight=0.55,
    distinct_common_weight=0.68,
    distinct_dominant_weight=0.75,
)
BLOCKS = range(150)


def random_block(block):
    rng = random.Random(block)
    cores = [f"{block}/{i}" for i in range(rng.randint(1, 3)) for _ in range(rng.randint(2, 4))]
    return [
        Record(
            f"{block}-{i}",
            core=core,
            values=" ".join(rng.sample("abcd", rng.randint(0, 2))),
            owned=rng.choice(["", "", "", "e"]),
            name=rng.choice(["taco casa", "taco casa usa", "tacos"]),
            key="taco",
            traits=f"state:{rng.randrange(4)} category:{rng.randrange(2)}",
            block=block,
        )
        for i, core in enumerate(cores + [None] * rng.randint(1, 7))
    ]


@pytest.fixture(scope="module")
def blocks():
    """For each block, the records of each element."""
    records = [record for block in BLOCKS for record in random_block(block)]
    db = database(records)
    db.execute("CREATE TABLE contested_blocks AS SELECT DISTINCT block FROM blocks")
    [batch] = read_batches(db)
    members = {}
    for element, rec in db.execute("SELECT element, rec FROM element_records").fetchall():
        members.setdefault(element, []).append(records[rec])
    return [{e: members[e.id] for e in sorted(block, key=lambda e: e.id)} for block in batch]


def plain_similarity(mine, theirs, cores):
    """The documented formula, with every count taken afresh from the records."""
    s = SETTINGS

    def values(record):
        return (record.values + " " + record.owned).split()

    def traits(record):
        return record.traits.split()

    def cliques(record):
        return [(record.name, value) for value in record.values.split()] + record.owned.split()

    def weight(records, field, item):
        return sum(item in field(record) for record in records) / len(records)

    def shared(field):
        return {item for r in mine for item in field(r) if weight(theirs, field, item)}

    def distinct(field, item):
        return not mine[0].core and sum(weight(core, field, item) > 0 for core in cores) == 1

    def words(one, other):
        a, b = set(one.split()), set(other.split())
        dice = 2 * len(a & b) / (len(a) + len(b))
        return max(dice, (dice + jaro_winkler_similarity(one, other)) / 2)

    def dominant(items):
        both = (weight(mine, values, v) * weight(theirs, values, v) for v in items)
        return 1 - prod(1 - s.primary_reward * w for w in both)

    common = max(words(a.name, b.name) for a in mine for b in theirs if b.core)
    if shared(cliques):
        common = 1
    rare_name = distinct(lambda r: [r.key], "taco") or any(
        distinct(cliques, clique) for clique in shared(cliques)
    )
    rare = dominant(v for v in shared(values) if distinct(values, v))
    strong = (
        common * (s.distinct_common_weight if rare_name else s.common_weight)
        + s.distinct_dominant_weight * rare
        + s.dominant_weight * (dominant(shared(values)) - rare)
    )
    multi = sum(
        min(weight(mine, traits, t), weight(theirs, traits, t))
        * (s.distinct_multi_weight if distinct(traits, t) else s.multi_weight)
        for t in shared(traits)
    )
    return strong + (multi if strong >= s.strong_threshold - 1e-9 else 0)


def plain_standing(element, block, home):
    """a(e), and the similarity to each other cluster."""
    cores = [records for records in block.values() if records[0].core]
    similarities = {}
    for label in set(home.values()):
        others = [r for e in home if home[e] == label and e is not element for r in block[e]]
        if any(record.core for record in others):
            similarities[label] = plain_similarity(block[element], others, cores)
    own = similarities.pop(home.get(element), 1)
    if element.is_core:
        fellows = [block[e] for e in home if e.is_core and home[e] == home[element]]
        largest = min(fellows, key=lambda rs: (-len(rs), min(number(r.id) for r in rs)))
        own = 1 if largest is block[element] else own
    return own, list(similarities.values())


def test_the_sv_index_of_any_clustering_equals_a_plain_computation(blocks):
    for block in blocks:
        rng = random.Random(min(element.id for element in block))
        assignment = Assignment(block, Similarity(SETTINGS))
        clusters = assignment.clusters()
        for core in assignment.cores:
            assignment.move(core, rng.choice(clusters))
        for satellite in assignment.satellites:
            assignment.move(satellite, rng.choice([None, *assignment.clusters()]))

        scores = []
        for element, records in block.items():
            own, others = plain_standing(element, block, assignment.home)
            a, b = min(own, 1), min(max([0.45, *others]), 1)
            scores += [(a - b + 0.01) / (max(a, b) + 0.02)] * (
                1 if element.is_core else len(records)
            )
        assert sv_index(assignment, block) == pytest.approx(sum(scores) / len(scores), abs=1e-6)


def test_each_satellite_ends_in_its_most_similar_cluster_if_that_is_similar_enough(blocks):
    joined = alone = chasing = 0
    for block in blocks:
        assignment, standings = cluster(block, Similarity(SETTINGS), k=1)
        for satellite in assignment.satellites:
            own, others = plain_standing(satellite, block, assignment.home)
            best = max(others, default=0)
            assert standings[satellite].runner_up_similarity == pytest.approx(best, abs=1e-6)
            if satellite in assignment.home:
                joined += 1
                assert assignment.home[satellite].cores
                assert standings[satellite].similarity == pytest.approx(own, abs=1e-6)
                assert own >= SETTINGS.join_threshold - 1e-6
                chasing += own < best - 1e-6
            else:
                alone += 1
                assert best < SETTINGS.join_threshold
    assert min(joined, alone) > 50
    # Where one satellite draws another and is put off by it, no clustering suits both.
    assert chasing <= joined / 100
