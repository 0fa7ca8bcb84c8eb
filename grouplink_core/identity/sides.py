"""Splitting a group between two of its records: who follows whom.

A minimum cut would only cut off whichever of the two has the fewest links. So the two sides grow
outwards instead: first the members that share something with just one of the two records, then
those that share something with these, and so on.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

Tie = tuple[str, Hashable]

# Groups joined by a fix part along the old border, and a name outweighs one wrong value.
WEIGHTS = {"cluster": 8, "name": 2, "core": 2, "link": 1, "trait": 1}


class Member(NamedTuple):
    """What can tie a record to others of its group."""

    site: int
    cluster: int | None
    core: int | None
    tie: int | None
    name: str | None
    links: Sequence[int]
    traits: Sequence[str]

    def evidence(self) -> set[Tie]:
        ties: set[Tie] = {("cluster", self.cluster), ("core", self.core), ("name", self.name)}
        ties.update(("link", link) for link in self.links)
        return {tie for tie in ties if tie[1] is not None}


def take_sides(
    members: Mapping[int, Member], inseparable: Mapping[int, set[int]], one: int, other: int
) -> set[int]:
    """The members that follow `one`, itself included. The rest follow `other`."""
    sides = dict.fromkeys(inseparable[one], 1) | dict.fromkeys(inseparable[other], -1)
    evidence = {rec: member.evidence() for rec, member in members.items()}
    neutral = evidence[one] & evidence[other]
    # A record that a `together` holds on one side may well resemble the other, so it draws last.
    silenced: dict[int, set[Tie]] = {rec: set() for rec in sides.keys() - {one, other}}
    _spread(sides, evidence | silenced, neutral, inseparable)
    _spread(sides, evidence, neutral, inseparable)

    # A category or a place can choose between two chains, but draws nobody after a stray record.
    sizes = Counter(side for _, side in {(members[rec].site, side) for rec, side in sides.items()})
    if min(sizes.values()) > 1:
        traits: dict[int, set[Tie]] = {
            rec: {("trait", trait) for trait in member.traits} for rec, member in members.items()
        }
        _spread(sides, traits, traits[one] & traits[other], inseparable)

    def pull(rec: int) -> tuple[int, int, int]:
        return sizes[sides[rec]], len(evidence[rec]), members[rec].tie or 0

    undecided = sides[max(one, other, key=pull)]
    return {rec for rec in members if sides.get(rec, undecided) == 1}


def _spread(
    sides: dict[int, int],
    ties: Mapping[int, set[Tie]],
    neutral: set[Tie],
    inseparable: Mapping[int, set[int]],
) -> None:
    """Add to `sides` (1 or -1 by record) in rounds, so that no order of the members matters."""
    waiting: defaultdict[Tie, set[int]] = defaultdict(set)
    for rec in ties.keys() - sides.keys():
        for tie in ties[rec] - neutral:
            waiting[tie].add(rec)
    balance: Counter[Tie] = Counter()
    holders: Counter[Tie] = Counter()

    def leaning(recs: Iterable[int]) -> int:
        votes = (tie for rec in recs for tie in ties[rec] if holders[tie])
        return sum(round(1000 * WEIGHTS[tie[0]] * balance[tie] / holders[tie]) for tie in votes)

    decided = dict(sides)
    while decided:
        news: set[Tie] = set()
        for rec, side in decided.items():
            for tie in ties[rec] - neutral:
                balance[tie] += side
                holders[tie] += 1
                waiting[tie].discard(rec)
                news.add(tie)
        units = {id(inseparable[rec]): inseparable[rec] for tie in news for rec in waiting[tie]}
        decided = {}
        for unit in units.values():
            if lean := leaning(unit):
                decided.update(dict.fromkeys(unit, 1 if lean > 0 else -1))
        sides.update(decided)
