"""Finding the questions, and putting them in order. The page knows how each is answered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from grouplink_core.review.snapshot import Snapshot

LIMITS = {
    "most": 3_000,  # ties and groups that are looked at, the largest first
    "least": 0.05,  # below this chance a question wastes the reader's time, whatever its size
    "least_known": 0.3,  # the same, for doubting a group that is a known brand
    "gap": 0.15,  # by which members must be less sure than their group, to be asked about
    "unweighed": 0.1,  # the chance of a suspect value that no model has weighed
    "parts": 6,  # into which a group may be divided
}

Kind = Literal["merge", "join", "gather", "dissolve", "split"]


@dataclass(frozen=True)
class Side:
    """Some sites of a group, or some lone ones. With no `records` it is the whole group."""

    group: str | None
    records: tuple[str, ...] = ()


@dataclass(frozen=True)
class Question:
    """By `kind`, the sides are:

    merge     two groups
    join      a group, and sites that may belong to it, as may the rest of their own
    gather    lone sites that may be a group
    dissolve  a group that may be none, and any parts that it falls into
    split     a group, and members that may not belong
    """

    kind: Kind
    chance: float
    """That the run is wrong."""
    moves: int
    """The sites that would move if it is. Under `companies`, the rows."""
    tie: tuple[str, str, str]
    """The column, the kind and the value that the model weighed."""
    sides: tuple[Side, ...]
    key: str
    """Says what is asked in words that outlast the export. A `confirm` with it ends the asking."""


def build_queue(snapshot: Snapshot) -> list[Question]:
    """The open questions, the most valuable first."""
    snapshot.create_sites()
    names = dict(snapshot.db.execute("SELECT group_id, plain(name) FROM all_groups").fetchall())
    found = []
    for kind, chance, moves, tie, sides in _doubts(snapshot):
        about = [names[side.group] or "" for side in sides if side.group and not side.records]
        about += [] if kind in ("merge", "dissolve") else [tie[2]]
        key = f"{kind}: {' | '.join(sorted(about) if kind == 'merge' else about)}"
        found.append(Question(kind, round(float(chance), 3), moves, tie, sides, key))
    found.sort(key=lambda q: (-q.chance * q.moves, q.key, q.tie, repr(q.sides)))
    is_settled = _Settled(snapshot)
    # Settled questions take part, or an answer would only bring up the same one by another tie.
    return [question for question in _distinct(found) if not is_settled(question)]


def _doubts(
    snapshot: Snapshot,
) -> Iterator[tuple[Kind, float, int, tuple[str, str, str], tuple[Side, ...]]]:
    rows = snapshot.ask("queue/nearly_joined.sql", **LIMITS)
    for chance, moves, tie, home, group, records in rows:
        moving = Side(group, tuple(records))
        if home is None:
            yield "gather", chance, moves, tuple(tie), (moving,)
        else:
            yield "join" if records else "merge", chance, moves, tuple(tie), (Side(home), moving)
    snapshot.ask("queue/kept.sql", **LIMITS)
    for chance, moves, tie, group, parts in snapshot.ask("queue/nearly_none.sql", **LIMITS):
        sides = (Side(group), *(Side(group, tuple(records)) for records in parts))
        yield "dissolve", chance, moves, tuple(tie), sides
    for chance, moves, tie, group, records in snapshot.ask("queue/nearly_parted.sql", **LIMITS):
        yield "split", chance, moves, tuple(tie), (Side(group), Side(group, tuple(records)))


def _distinct(questions: Iterable[Question]) -> Iterator[Question]:
    """Two groups are paired once, and a site is offered to one group."""
    pairs, offered = set(), set[str]()
    for question in questions:
        moving = question.sides[-1].records
        if question.kind == "merge":
            if frozenset(question.sides) in pairs:
                continue
            pairs.add(frozenset(question.sides))
        elif question.kind in ("join", "gather"):
            if 2 * len(offered.intersection(moving)) > len(moving):
                continue
            offered.update(moving)
        yield question


class _Settled:
    """What the run's fixes have answered: by a question's key, or by parting or confirming ids."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.keys = {fix.value for fix in snapshot.fixes if fix.action == "confirm"}
        rows = snapshot.ask("queue/settled.sql")
        self.ends = {frozenset(ends) for (ends,) in rows}

    def __call__(self, question: Question) -> bool:
        first, last = question.sides[0], question.sides[-1]
        ends = [last.group] if last.group else last.records
        return question.key in self.keys or any(
            frozenset({first.group or end, end}) in self.ends for end in ends
        )
