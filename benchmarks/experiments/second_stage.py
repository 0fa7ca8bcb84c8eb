"""The baselines that start from cores, called seeds here, and place the remaining records."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from math import hypot, log

from benchmarks.experiments.one_stage import PARTNERS, Grouping, Record

Features = Mapping[Record, Collection[str]]
Links = Mapping[Record, Collection[int]]

# Votes can go round in a circle.
_VOTING_ROUNDS = 5


def yoshida_scores(
    seeds: Grouping, features: Features, links: Links
) -> dict[Record, tuple[float, int]]:
    """For each free record, its best cosine with the TF-IDF sum of a seed, and that seed."""
    holders = Counter(feature for held in features.values() for feature in held)
    idf = {feature: log(len(features) / count) for feature, count in holders.items()}
    counts = _feature_counts(seeds, features)
    lengths = {
        seed: hypot(*(count * idf[feature] for feature, count in sorted(held.items())))
        for seed, held in counts.items()
    }

    def cosine(record: Record, seed: int) -> float:
        held = sorted(features[record])
        length = hypot(*(idf[feature] for feature in held)) * lengths[seed]
        product = sum(counts[seed][feature] * idf[feature] ** 2 for feature in held)
        return round(product / length, 9) if length else 0.0

    return {
        record: max((cosine(record, seed), seed) for seed in near)
        for record, near in _candidates(seeds, seeds, links).items()
    }


def yoshida_ii(
    seeds: Grouping, scores: Mapping[Record, tuple[float, int]], threshold: float
) -> Grouping:
    """Yoshida's second stage: a record joins the seed that it scores best with, if well enough."""
    return seeds | {record: seed for record, (score, seed) in scores.items() if score >= threshold}


def liu_ii(seeds: Grouping, features: Features, links: Links, threshold: float) -> Grouping:
    """Liu's second stage: features that represent a cluster vote for it, until nothing moves.

    A feature represents a cluster that holds it `threshold` times as often as all other clusters
    together, and at least that many times. A record with no single winner is alone.
    """
    grouping = seeds
    for _ in range(_VOTING_ROUNDS):
        counts = _feature_counts(grouping, features)
        totals = Counter(feature for record in grouping for feature in features[record])
        voted = dict(seeds)
        for record, near in _candidates(seeds, grouping, links).items():
            votes = Counter(
                cluster
                for cluster in near
                for feature in features[record]
                if (inside := counts[cluster][feature])
                >= threshold * max(1, totals[feature] - inside)
            ).most_common(2)
            if len(votes) == 1 or (votes and votes[0][1] > votes[1][1]):
                voted[record] = votes[0][0]
        if voted == grouping:
            break
        grouping = voted
    return grouping


def _feature_counts(grouping: Grouping, features: Features) -> dict[int, Counter[str]]:
    counts: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for record, cluster in grouping.items():
        counts[cluster].update(features[record])
    return counts


def _candidates(seeds: Grouping, grouping: Grouping, links: Links) -> dict[Record, set[int]]:
    """For each record outside the seeds, the clusters with most records on each of its links."""
    holders: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for record, cluster in sorted(grouping.items()):
        for link in links[record]:
            holders[link][cluster] += 1
    chief = {link: dict(held.most_common(PARTNERS)) for link, held in holders.items()}
    near = {
        record: {cluster for link in held for cluster in chief.get(link, ())}
        for record, held in links.items()
        if record not in seeds
    }
    return {record: clusters for record, clusters in near.items() if clusters}
