"""Which cluster each element of one block is in, and which other clusters it is compared with."""

from collections.abc import Iterable
from typing import NamedTuple

from grouplink_core.clustering.elements import COMPARED, Cluster, Element, seniority
from grouplink_core.clustering.similarity import Similarity


class Standing(NamedTuple):
    """The paper's a(e) and b(e), not yet capped at 1, and the cluster behind b(e)."""

    similarity: float
    runner_up: Cluster | None
    runner_up_similarity: float


class Assignment:
    """A clustering of one block. At first each core is a cluster, and each satellite is alone.

    Every cluster has a core. A satellite that is alone has no cluster, so nothing can join it.
    """

    def __init__(self, elements: Iterable[Element], similarity: Similarity) -> None:
        self.similarity = similarity
        self.settings = similarity.settings
        self.cores: list[Element] = []
        self.satellites: list[Element] = []
        for element in sorted(elements, key=seniority):
            (self.cores if element.is_core else self.satellites).append(element)
        # Those with most links go first, since they bring the values that the others join by.
        self.satellites.sort(key=lambda satellite: -len(satellite.links))
        self.home: dict[Element, Cluster] = {core: Cluster([core]) for core in self.cores}
        self._holders = _chief_holders(self.elements(), self.settings.candidates_per_link)

    def elements(self) -> list[Element]:
        return self.cores + self.satellites

    def clusters(self) -> list[Cluster]:
        return list(dict.fromkeys(self.home[core] for core in self.cores))

    def move(self, element: Element, cluster: Cluster | None) -> None:
        if (old := self.home.pop(element, None)) is not None:
            old.remove(element)
        if cluster is not None:
            cluster.add(element)
            self.home[element] = cluster

    def candidates(self, element: Element) -> dict[Cluster, None]:
        """The clusters that an element's links lead to."""
        home = self.home
        return {
            home[holder]: None
            for link in element.links[:COMPARED]
            for holder in self._holders[link.key]
            if holder in home
        }

    def standing(self, element: Element, among: Iterable[Cluster] | None = None) -> Standing:
        """How well an element fits where it is, and which other candidate it would fit best."""
        home = self.home.get(element)
        runner_up, best = None, 0.0
        for cluster in self.candidates(element) if among is None else among:
            if cluster is home or not cluster.cores:
                continue
            score = self.similarity(element, cluster)
            if (
                runner_up is None
                or score > best
                or (score == best and seniority(cluster.head) < seniority(runner_up.head))
            ):
                runner_up, best = cluster, score
        if home is None or home.head is element:
            return Standing(1.0, runner_up, best)
        return Standing(self.similarity(element, home), runner_up, best)

    def best_place(self, satellite: Element, standing: Standing) -> Cluster | None:
        """The most similar cluster, if it is similar enough. In a tie the satellite stays."""
        place, similarity = self.home.get(satellite), standing.similarity
        if place is None or standing.runner_up_similarity > similarity:
            place, similarity = standing.runner_up, standing.runner_up_similarity
        return place if similarity >= self.settings.join_threshold else None


def _chief_holders(elements: list[Element], limit: int) -> dict[int, list[Element]]:
    """For each link, the few elements with most records on it, cores first.

    Only their clusters are candidates, so a link that thousands hold is never quadratic.
    """
    holders: dict[int, list[tuple[bool, int, int]]] = {}
    for place, element in enumerate(elements):
        for link in element.links:
            holders.setdefault(link.key, []).append((not element.is_core, -link.records, place))
    return {
        key: [elements[holder[2]] for holder in sorted(held)[:limit]]
        for key, held in holders.items()
    }
