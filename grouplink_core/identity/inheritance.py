"""Which group inherits which id, where groups merged, split, or came back."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple


class Overlap(NamedTuple):
    """The records that a new group shares with a known one."""

    key: str
    """The new group."""
    group_size: int
    source: int
    """The rank of the publication that knows the other group, from 0."""
    group_id: str
    age: int
    """0 for a group as published, more for a membership that its id had before."""
    size: int
    shared: int
    """The new group's records that continue one of the other's, or that have one of its labels."""
    by_labels: bool
    is_settled: bool
    """The new group has its id already. It only keeps smaller heirs from taking this one."""

    @property
    def likeness(self) -> Fraction:
        shared = min(self.shared, self.size)  # several new rows may continue one site
        return Fraction(shared, self.group_size + self.size - shared)

    @property
    def is_current(self) -> bool:
        return self.source == 0 and self.age == 0


def inherit(overlaps: Sequence[Overlap], taken: set[str]) -> dict[str, str]:
    """The id of each unsettled group that inherits one. Ids in `taken` go to none of them."""
    ids: dict[str, str] = {}
    taken = set(taken)

    def grant(claims: Iterable[Overlap]) -> None:
        for claim in claims:
            if not claim.is_settled and claim.key not in ids and claim.group_id not in taken:
                ids[claim.key] = claim.group_id
                taken.add(claim.group_id)

    by_records = [overlap for overlap in overlaps if not overlap.by_labels]
    grant(_returns(by_records))
    # A part that went back to its former id no longer competes for the id it was merged into.
    rivals = [o for o in by_records if not (o.is_current and o.key in ids)]
    grant(sorted(_largest(rivals), key=_precedence))
    grant(sorted(_largest([o for o in overlaps if o.by_labels]), key=_precedence))
    return ids


def _precedence(claim: Overlap) -> tuple[bool, int, int, int, Fraction, str, str]:
    former = claim.age > 0
    return (
        former, claim.source, -claim.shared, claim.age, -claim.likeness, claim.group_id, claim.key
    )  # fmt: skip


def _largest(overlaps: Sequence[Overlap]) -> list[Overlap]:
    """The overlaps that an id can follow. A splinter of a merged group does not keep its id."""
    most: defaultdict[tuple[int, str, int], int] = defaultdict(int)
    for overlap in overlaps:
        known = overlap.source, overlap.group_id, overlap.age
        most[known] = max(most[known], overlap.shared)
    return [o for o in overlaps if o.shared == most[o.source, o.group_id, o.age]]


def _returns(overlaps: Sequence[Overlap]) -> list[Overlap]:
    """The claims of groups that are more like a former group than like any current one.

    These undo a merge or a split, and come before the largest overlap, which would not always
    bring the old ids back: the last of three merged groups can be larger than the one whose id the
    whole has.
    """
    current = [overlap for overlap in overlaps if overlap.is_current]
    closest: defaultdict[str, Fraction] = defaultdict(Fraction)
    for overlap in current:
        closest[overlap.key] = max(closest[overlap.key], overlap.likeness)
    claims = [
        o
        for o in overlaps
        if o.source == 0 and o.age > 0 and o.likeness > max(closest[o.key], Fraction(1, 2))
    ]
    # An id in use is only taken from its largest heir if that heir has a former id of its own.
    returning = {claim.key for claim in claims}
    heirs: defaultdict[str, set[str]] = defaultdict(set)
    for overlap in _largest(current):
        heirs[overlap.group_id].add(overlap.key)
    claims = [c for c in claims if c.key in heirs[c.group_id] or heirs[c.group_id] <= returning]
    return sorted(claims, key=lambda c: (-c.likeness, c.age, c.group_id, c.key))
