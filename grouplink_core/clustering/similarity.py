"""How similar an element is to a cluster: the paper's sim, sim_s, sim_com, sim_dom and sim_multi.

An element is compared with its own cluster without itself, so it scores the same inside and out.
"""

from functools import lru_cache
from itertools import islice

from jellyfish import jaro_winkler_similarity

from grouplink_core.clustering.elements import COMPARED, Cluster, Element
from grouplink_core.config import ClusteringSettings

# Scores are rounded before anything is decided by them, so that a tie is a tie on every machine.
PLACES = 9

# A cluster's names are those of this many of its cores.
_NAMING_CORES = 3


def name_similarity(one: str, other: str) -> float:
    """The mean of Jaro-Winkler and the share of words in common, or the latter if it is higher.

    Jaro-Winkler alone gives .9 to most names that start alike, and words alone miss a typo.

    >>> name_similarity("depot home", "home depot")
    1.0
    """
    words, other_words = set(one.split()), set(other.split())
    in_common = 2 * len(words & other_words) / (len(words) + len(other_words))
    return max(in_common, (in_common + jaro_winkler_similarity(one, other)) / 2)


@lru_cache(maxsize=1 << 16)
def _best_match(names: tuple[str, ...], others: tuple[str, ...]) -> float:
    if not set(names).isdisjoint(others):
        return 1.0
    return max((name_similarity(name, other) for name in names for other in others), default=0.0)


class Similarity:
    """The measure under one choice of weights. `own` is 1 if the cluster holds the element."""

    def __init__(self, settings: ClusteringSettings) -> None:
        self.settings = settings
        # Distinct weights share this divisor, so raising one never lowers a similarity.
        self.scale = settings.common_weight + settings.dominant_weight

    def __call__(self, element: Element, cluster: Cluster) -> float:
        """The paper's sim before its cap at 1, which would hide the better of two good clusters."""
        own = int(element in cluster.satellites or element in cluster.cores)
        score = self.strong(element, cluster, own)
        if score >= self.settings.strong_threshold:
            return round(score + self.multi(element, cluster, own), PLACES)
        return score

    def strong(self, element: Element, cluster: Cluster, own: int = 0) -> float:
        """The paper's sim_s. It is 0 if the two share no link."""
        linked = names_agree = distinct_name = False
        held = cluster.links
        for key, records, distinct, agree in element.links[:COMPARED]:
            if held.get(key, 0) > own * records:
                linked = True
                names_agree |= agree
                distinct_name |= distinct
        if not linked:
            return 0.0
        settings = self.settings
        common = 1.0 if names_agree else self.common(element, cluster)
        dominant, distinct_part = self.dominant(element, cluster, own)
        score = (
            common * (settings.distinct_common_weight if distinct_name else settings.common_weight)
            + (dominant - distinct_part) * settings.dominant_weight
            + distinct_part * settings.distinct_dominant_weight
        )
        return round(score / self.scale, PLACES)

    def common(self, element: Element, cluster: Cluster) -> float:
        """The paper's sim_com: the best match among the most common names of each side."""
        best = 0.0
        for core in islice(cluster.cores, _NAMING_CORES):
            if core is not element and (match := _best_match(core.names, element.names)) > best:
                best = match
                if best == 1:
                    break
        return best

    def dominant(self, element: Element, cluster: Cluster, own: int = 0) -> tuple[float, float]:
        """The paper's sim_dom, and what it would be from the distinct values alone."""
        doubt = distinct_doubt = 1.0
        held, size = cluster.values, cluster.size - own * element.size
        reward = self.settings.primary_reward
        for key, records, distinct in element.values[:COMPARED]:
            if others := held.get(key, 0) - own * records:
                factor = 1 - reward * (records / element.size) * (others / size)
                doubt *= factor
                if distinct:
                    distinct_doubt *= factor
        return 1 - doubt, 1 - distinct_doubt

    def multi(self, element: Element, cluster: Cluster, own: int = 0) -> float:
        """The paper's w_m * sim_multi: the weighted overlap in each column, summed."""
        settings = self.settings
        held, size = cluster.traits, cluster.size - own * element.size
        overlaps: dict[int, float] = {}
        reward = 0.0
        for key, records, distinct, column in element.traits[:COMPARED]:
            if others := held.get(key, 0) - own * records:
                before = overlaps.get(column, 0.0)
                overlap = min(records / element.size, others / size, 1 - before)
                overlaps[column] = before + overlap
                reward += overlap * (
                    settings.distinct_multi_weight if distinct else settings.multi_weight
                )
        return reward
