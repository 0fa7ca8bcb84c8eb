"""What the link fixes make of the few groups that they touch."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grouplink_core.identity.sides import Member, take_sides


class LinkFix(NamedTuple):
    fix: int
    action: str
    rec: int | None
    """None where this snapshot lacks the record. Some actions can do with one of the two."""
    other: int | None
    matching: Sequence[int]
    """The records that fit its pattern."""


class Partition:
    """Disjoint sets of records. Members of one set share the very same `set` object."""

    def __init__(self, parts: Iterable[set[int]]) -> None:
        self.of = {rec: part for part in parts for rec in part}

    def join(self, one: int, other: int) -> None:
        smaller, larger = sorted((self.of[one], self.of[other]), key=len)
        if smaller is not larger:
            larger |= smaller
            self.of.update(dict.fromkeys(smaller, larger))

    def detach(self, recs: set[int]) -> None:
        """Make a set of their own out of some members of one set."""
        for rec in recs:
            self.of[rec].remove(rec)
            self.of[rec] = recs

    def parts(self) -> list[set[int]]:
        return list({id(part): part for part in self.of.values()}.values())


class Regrouping:
    """The groups of some records as the fixes leave them."""

    def __init__(self, members: dict[int, Member], fixes: Sequence[LinkFix]) -> None:
        """`fixes` are in the order in which to apply them."""
        clusters: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
        for rec, member in members.items():
            key = ("alone", member.site) if member.cluster is None else ("cluster", member.cluster)
            clusters[key].add(rec)
        self.members = members
        self.groups = Partition(clusters.values())
        self.parted: list[tuple[int, int]] = []
        """Each record that was taken out of a group, with the fix that did so."""
        self.leaving: set[int | None] = set()
        self.inseparable = Partition({rec} for rec in members)
        for fix in fixes:
            if fix.action == "together" and fix.rec is not None and fix.other is not None:
                self.inseparable.join(fix.rec, fix.other)
        steps = {
            "together": self._together,
            "gather": self._gather,
            "split": self._split,
            "dissolve": self._dissolve,
            "alone": self._alone,
            "apart": self._apart,
        }
        for fix in fixes:
            steps[fix.action](fix)
        # A later join may have brought the two records of a split together again.
        for fix in fixes:
            if fix.action == "split":
                self._apart(fix)

    def _together(self, fix: LinkFix) -> None:
        if fix.rec is not None and fix.other is not None:
            self.groups.join(fix.rec, fix.other)

    def _gather(self, fix: LinkFix) -> None:
        lone = [rec for rec in fix.matching if self._is_one_site(self.groups.of[rec])]
        for rec in lone:
            self.groups.join(lone[0] if fix.rec is None else fix.rec, rec)

    def _split(self, fix: LinkFix) -> None:
        known = fix.other if fix.other is not None else fix.rec
        if known is None:
            return
        group, wanted = self.groups.of[known], set(fix.matching)
        leaving: set[int] = set()
        for unit in self._units(group, fix.rec, fix.other).parts():
            fitting = {self.members[rec].site for rec in unit & wanted}
            if fix.other not in unit and (fix.rec in unit or fitting == self._sites(unit)):
                leaving |= unit
        if leaving != group:
            self._part(fix, leaving)

    def _dissolve(self, fix: LinkFix) -> None:
        for named in (fix.rec, fix.other):
            if named is not None and len(units := self._units(self.groups.of[named]).parts()) > 1:
                for unit in units:
                    self._part(fix, unit)

    def _alone(self, fix: LinkFix) -> None:
        """The record leaves later, with its site. Until then it takes no side."""
        self.leaving.add(fix.rec)

    def _apart(self, fix: LinkFix) -> None:
        if fix.rec is None or fix.other is None:
            return
        group = self.groups.of[fix.rec] - self.leaving
        if {fix.rec, fix.other} <= group:
            members = {rec: self.members[rec] for rec in group}
            units = self._units(group, fix.rec, fix.other)
            side = take_sides(members, units.of, fix.rec, fix.other)
            self._part(fix, min(side, group - side, key=len))

    def _part(self, fix: LinkFix, recs: set[int]) -> None:
        self.groups.detach(recs)
        self.parted.extend((rec, fix.fix) for rec in recs)

    def _units(
        self, group: set[int], one: int | None = None, other: int | None = None
    ) -> Partition:
        """What moves as a whole: records that a `together` holds, and the rows of one site.

        A site is parted where that is the only way to part `one` from `other`.
        """
        held = {id(self.inseparable.of[rec]): self.inseparable.of[rec] for rec in group}
        units = Partition(part & group for part in held.values())
        first_of_site: dict[int, int] = {}
        for rec in sorted(group, key=lambda rec: self.members[rec].tie or 0):
            first = first_of_site.setdefault(self.members[rec].site, rec)
            here, there = units.of[first], units.of[rec]
            if not ((one in here and other in there) or (other in here and one in there)):
                units.join(first, rec)
        return units

    def _sites(self, recs: Iterable[int]) -> set[int]:
        return {self.members[rec].site for rec in recs}

    def _is_one_site(self, recs: set[int]) -> bool:
        site = self.members[next(iter(recs))].site
        return all(self.members[rec].site == site for rec in recs)

    def grouped(self, *, singles: bool) -> Iterable[tuple[int, int, bool]]:
        """Each record in company, a number for its group, and whether only a fix holds it there.

        The rows of one site are no company for each other, unless a `together` says so, or
        they came as a group: then they were matched to an earlier one.
        """
        sizes = Counter(member.cluster for member in self.members.values())
        for number, group in enumerate(self.groups.parts()):
            is_held = any(len(self.inseparable.of[rec]) > 1 for rec in group)
            first = self.members[min(group)].cluster
            is_as_it_came = first is not None and sizes[first] == len(group)
            if singles or is_held or is_as_it_came or not self._is_one_site(group):
                sites = {(self.members[rec].cluster, self.members[rec].site) for rec in group}
                mates = Counter(cluster for cluster, _ in sites)
                for rec in group:
                    cluster = self.members[rec].cluster
                    yield rec, number, cluster is None or mates[cluster] == 1
