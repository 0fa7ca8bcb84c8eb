"""Putting the questions in order, and leaving out those that an earlier one makes needless."""

from collections import Counter
from collections.abc import Iterable, Iterator

from grouplink_core.review.queue.merges import find_merges
from grouplink_core.review.queue.profiles import find_profiles
from grouplink_core.review.queue.questions import Question
from grouplink_core.review.queue.records import find_doubtful_members, find_suspect_values
from grouplink_core.review.queue.settled import Settled
from grouplink_core.review.queue.splits import find_dissolutions, find_splits
from grouplink_core.review.snapshot import Snapshot

LEAST_CHANCE = 0.05
"""Below this a question wastes the reader's time, however many sites it is about."""


def build_queue(snapshot: Snapshot) -> list[Question]:
    """The open questions, the most valuable first. It leaves the tables of `sites.sql`."""
    profiles, is_settled = find_profiles(snapshot), Settled(snapshot)
    found = [
        *find_merges(snapshot, profiles),
        *find_dissolutions(profiles),
        *find_splits(snapshot, profiles),
        *find_doubtful_members(snapshot),
        *find_suspect_values(snapshot),
    ]
    found = [question for question in found if question.chance >= LEAST_CHANCE]
    found.sort(key=lambda q: (-q.worth, q.kind, [(s.lead, s.pattern or "") for s in q.sides]))
    # Settled questions take part, or an answer would only bring up the same one in other words.
    answered = [
        question for question in found if question.sides[-1].pattern and is_settled(question)
    ]
    return list(_fresh(answered, (question for question in found if not is_settled(question))))


def _fresh(answered: list[Question], questions: Iterable[Question]) -> Iterator[Question]:
    """Each lone site is asked about once, and each group as the smaller side of two merges."""
    seen = {record for question in answered for record in question.sides[-1].records}
    merges: Counter[str | None] = Counter()
    for question in questions:
        moving = question.sides[-1]
        if moving.pattern and not moving.group:
            if 2 * len(seen.intersection(moving.records)) > len(moving.records):
                continue
            seen.update(moving.records)
        elif question.kind == "merge":
            merges[moving.group] += 1
            if merges[moving.group] > 2:
                continue
        yield question
