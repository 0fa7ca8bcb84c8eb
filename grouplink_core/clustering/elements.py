"""Elements and clusters, with their signatures: how many of their records hold what.

A link, value or trait is `distinct` on a satellite if exactly one core of the block carries it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

# An element is compared by this many of its links, values and traits. The rest are held by so few
# of its records that they weigh almost nothing, and a huge core must cost no more than a small one.
COMPARED = 16


class Link(NamedTuple):
    """A clique or a name key: what makes two elements worth comparing."""

    key: int
    records: int
    distinct: bool
    names_agree: bool


class Value(NamedTuple):
    """A value of any dominant attribute."""

    key: int
    records: int
    distinct: bool


class Trait(NamedTuple):
    """A value of a multi-value attribute."""

    key: int
    records: int
    distinct: bool
    column: int


@dataclass(slots=True, eq=False)
class Element:
    """A core, or satellites with the very same evidence. Each list has the most held first."""

    id: int
    """The least `tie` of its records."""
    size: int
    is_core: bool
    names: tuple[str, ...] = ()
    links: list[Link] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)
    traits: list[Trait] = field(default_factory=list)

    @property
    def votes(self) -> int:
        """How many of the paper's elements it is: a core is one, and so is each satellite."""
        return 1 if self.is_core else self.size


def seniority(element: Element) -> tuple[int, int]:
    """Sorts the largest element first, and equals by content."""
    return -element.size, element.id


class Cluster:
    """A set of elements and the sum of their signatures."""

    __slots__ = ("_head", "cores", "links", "satellites", "size", "traits", "values")

    def __init__(self, elements: Iterable[Element] = ()) -> None:
        # Dictionaries serve as sets, because their order does not depend on addresses in memory.
        self.cores: dict[Element, None] = {}
        self.satellites: dict[Element, None] = {}
        self.size = 0
        self.links: dict[int, int] = {}
        self.values: dict[int, int] = {}
        self.traits: dict[int, int] = {}
        self._head: Element | None = None
        for element in elements:
            self.add(element)

    @property
    def head(self) -> Element:
        """Its largest core."""
        if self._head is None:
            self._head = min(self.cores, key=seniority)
        return self._head

    def members(self) -> list[Element]:
        return [*self.cores, *self.satellites]

    def add(self, element: Element) -> None:
        (self.cores if element.is_core else self.satellites)[element] = None
        if element.is_core and self._head is not None:
            self._head = min(self._head, element, key=seniority)
        self._count(element, 1)

    def remove(self, element: Element) -> None:
        del (self.cores if element.is_core else self.satellites)[element]
        if element is self._head:
            self._head = None
        self._count(element, -1)

    def _count(self, element: Element, sign: int) -> None:
        self.size += sign * element.size
        for counts, held in (
            (self.links, element.links),
            (self.values, element.values),
            (self.traits, element.traits),
        ):
            for item in held:
                counts[item.key] = counts.get(item.key, 0) + sign * item.records
