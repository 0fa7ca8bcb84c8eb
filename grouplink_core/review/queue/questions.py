"""The kinds of question, each with every honest answer and the fixes that record it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from grouplink_core.review.facts import Fix

Kind = Literal["merge", "chain", "dissolve", "split", "member", "value"]
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class Side:
    """A whole group, or else some records: part of a group, or lone ones."""

    title: str
    sites: int
    records: tuple[str, ...]
    """Typical records, by which fixes name it. Of a whole group, just two."""
    group: str | None = None
    is_whole: bool = False
    column: str | None = None
    pattern: str | None = None
    """What its records have in that column, so that a fix reaches later ones too."""

    @property
    def lead(self) -> str:
        return self.records[0]


@dataclass(frozen=True)
class Answer:
    key: str
    label: str
    fixes: tuple[Fix, ...]


@dataclass(frozen=True)
class Question:
    kind: Kind
    chance: float
    """That the run is wrong."""
    moves: int
    """The sites that would move if it is."""
    sides: tuple[Side, ...]
    """The last is the one that would move."""
    reasons: tuple[str, ...]
    answers: tuple[Answer, ...]
    """The first changes the result, and the second says that it is right."""
    value: tuple[str, str] | None = None
    """The column and the value that are in doubt."""

    @property
    def worth(self) -> float:
        return round(self.chance * self.moves, 4)


def may_be_one(larger: Side, smaller: Side, chance: float, reasons: Sequence[str]) -> Question:
    """A group, and another group or some lone records that resemble it."""
    answers: tuple[Answer, ...]
    if smaller.is_whole:
        # A second line keeps the merge when a store that the first one names has closed.
        pairs = zip(larger.records, smaller.records, strict=False)
        apart = Fix("apart", larger.lead, smaller.lead)
        answers = (
            Answer("join", "Merge them", tuple(Fix("together", *pair) for pair in pairs)),
            Answer("right", "Keep them apart", (apart,)),
            Answer("dissolve first", "First is no group", (_dissolve(larger),)),
            Answer("dissolve last", "Second is no group", (_dissolve(smaller),)),
        )
    else:
        right = Fix("confirm", smaller.lead, larger.lead, smaller.column, smaller.pattern)
        # `gather` takes lone sites only, and next month the run may make a group of these.
        joined = (_gather(larger, smaller), Fix("together", larger.lead, smaller.lead))
        answers = (
            Answer("join", "Add to the group", joined),
            Answer("right", "Leave alone", (right,)),
        )
        if smaller.sites > 1:
            own = (_gather(smaller, smaller), Fix("apart", larger.lead, smaller.lead))
            answers += (Answer("gather", "A group of their own", own),)
    moves = min(larger.sites, smaller.sites) if smaller.is_whole else smaller.sites
    return Question("merge", chance, moves, (larger, smaller), tuple(reasons), answers)


def may_be_a_group(lone: Side, chance: float, reasons: Sequence[str]) -> Question:
    right = Fix("confirm", lone.lead, None, lone.column, lone.pattern)
    answers = (
        Answer("gather", "Make them a group", (_gather(lone, lone),)),
        Answer("right", "Leave them alone", (right,)),
    )
    return Question("chain", chance, lone.sites, (lone,), tuple(reasons), answers)


def may_be_none(group: Side, chance: float, reasons: Sequence[str]) -> Question:
    answers = (
        Answer("dissolve last", "Dissolve it", (_dissolve(group),)),
        Answer("right", "It is right", (Fix("confirm", *group.records[:2]),)),
    )
    return Question("dissolve", chance, group.sites, (group,), tuple(reasons), answers)


def may_be_two(rest: Side, part: Side, chance: float, reasons: Sequence[str]) -> Question:
    split = Fix("split", part.lead, rest.lead, part.column, part.pattern)
    answers = (
        Answer("split", "Split them", (split,)),
        Answer("right", "It is right", (Fix("confirm", rest.lead, part.lead),)),
        Answer("dissolve last", "Second is no group", (split, Fix("dissolve", part.lead))),
        Answer("dissolve all", "Neither is a group", (Fix("dissolve", rest.lead, part.lead),)),
    )
    moves = min(rest.sites, part.sites)
    return Question("split", chance, moves, (rest, part), tuple(reasons), answers)


def may_not_belong(
    group: Side, member: Side, rival: Side | None, chance: float, reasons: Sequence[str]
) -> Question:
    # Unlike `alone`, this takes every row of the site, also next month's.
    out = Fix("split", member.lead, group.lead)
    answers: tuple[Answer, ...] = (
        Answer("split", "Take it out", (out,)),
        Answer("right", "It belongs", (Fix("together", member.lead, group.lead),)),
    )
    if rival:
        moved = (out, Fix("together", member.lead, rival.lead))
        answers += (Answer("move", f"Move to {rival.title}", moved),)
    return Question("member", chance, 1, (group, member), tuple(reasons), answers)


def may_be_wrong(
    owner: Side | None,
    holder: Side,
    home: Side | None,
    value: tuple[str, str],
    mended: str,
    chance: float,
) -> Question:
    """A record, perhaps in the group `home`, holds a value that seems to be the `owner`'s."""
    column, held = value
    answers: tuple[Answer, ...] = (
        Answer("wrong", "Value is wrong", (Fix("set", holder.lead, None, column, mended),)),
        Answer("right", "Value is right", (Fix("confirm", holder.lead, None, column, held),)),
    )
    if owner:
        together = Fix("together", holder.lead, owner.lead)
        answers += (Answer("join", "Merge their groups" if home else "Same business", (together,)),)
        if home and home.lead != holder.lead:
            moved = (Fix("split", holder.lead, home.lead), together)
            answers += (Answer("move", "Move it there", moved),)
    sides = (owner, holder) if owner else (holder,)
    return Question("value", chance, 1, sides, (), answers, value)


def _gather(home: Side, lone: Side) -> Fix:
    return Fix("gather", home.lead, None, lone.column, lone.pattern)


def _dissolve(group: Side) -> Fix:
    return Fix("dissolve", *group.records[:2])
