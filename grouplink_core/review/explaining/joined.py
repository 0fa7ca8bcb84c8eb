"""The path of evidence between two members of one group."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

from grouplink_core.review.facts import Fix, Joined, Record, Reversal, Step, Value
from grouplink_core.review.fixes import to_part
from grouplink_core.review.snapshot import Snapshot

By = Literal["evidence", "similarity", "fix", "site"]

# A weaker kind of link is taken only where no path of stronger ones exists.
KINDS: dict[str, tuple[By, int]] = {
    "site": ("site", 1),
    "value": ("evidence", 2),
    "brand": ("evidence", 3),
    "name": ("similarity", 2**32),
    "fix": ("fix", 2**64),
}


class Link(NamedTuple):
    """Records that are all tied to each other."""

    by: By
    cost: int
    members: Sequence[str]
    fix: Fix | None = None


def explain_joined(snapshot: Snapshot, first: Record, second: Record) -> Joined:
    assert first.group
    rows = snapshot.ask("explaining/links.sql", group_id=first.group.id)
    links = [Link(*KINDS[through], holders) for through, holders in rows]
    links += _links_by_fixes(snapshot, first.group.id)
    for record in (first, second):
        if record.repeats:
            links.append(Link(*KINDS["site"], [record.id, record.repeats]))
    hops = cheapest_path(links, first.id, second.id)
    held = _usable_values(snapshot, [first.id, *(end for _, _, end in hops)])
    path = [
        Step(
            start,
            end,
            link.by,
            [held[start][key] for key in held[start] if key in held[end]],
            link.fix,
        )
        for start, link, end in hops
    ]
    weakest = max((link for _, link, _ in hops), key=lambda link: link.cost, default=None)
    by = weakest.by if weakest else "similarity"
    reverse = to_part(snapshot.fixes, first.id, second.id)
    # A `merge` applies after an `apart`, and would undo it.
    merges = [fix for fix in snapshot.moves([first.id, second.id]) if fix.action == "merge"]
    reverse = Reversal([*reverse.remove, *merges], reverse.add)
    reason: Literal["evidence", "similarity", "fix"] = "evidence" if by == "site" else by
    return Joined((first, second), reason, path, reverse, snapshot.preset)


def _links_by_fixes(snapshot: Snapshot, group_id: str) -> list[Link]:
    fixes = [fix for fix in snapshot.fixes if fix.action in ("together", "gather", "merge")]
    if not fixes:
        return []
    rows = snapshot.db.execute(
        "SELECT record_id, coalesce(lead_id, record_id) FROM groups"
        " LEFT JOIN copies USING (record_id) WHERE group_id = $1",
        [group_id],
    )
    leads = dict(rows.fetchall())
    moved, links = snapshot.moves(leads), []
    for fix in fixes:
        named = [fix.record_id, fix.other_id]
        if fix in moved and fix.action != "together":
            # A `merge` names the group, and so ties what it moves to every member.
            named += leads if fix.action == "merge" else moved[fix]
        if len(ends := {leads[end] for end in named if end in leads}) > 1:
            links.append(Link(*KINDS["fix"], sorted(ends), fix))
    return links


def cheapest_path(links: Sequence[Link], start: str, goal: str) -> list[tuple[str, Link, str]]:
    """Dijkstra's search, which opens each link once and so never lists the pairs inside one.

    The path is empty if there is none.
    """
    links_of = defaultdict(list)
    for number, link in enumerate(links):
        for member in link.members:
            links_of[member].append(number)

    reached: dict[str, tuple[str, Link]] = {}
    waiting = [(links[number].cost, number, start) for number in links_of[start]]
    heapq.heapify(waiting)
    queued = set(links_of[start])
    while waiting and goal not in reached:
        cost, number, entry = heapq.heappop(waiting)
        for member in links[number].members:
            if member == start or member in reached:
                continue
            reached[member] = (entry, links[number])
            for onward in set(links_of[member]) - queued:
                queued.add(onward)
                heapq.heappush(waiting, (cost + links[onward].cost, onward, member))

    hops = []
    while goal in reached:
        previous, link = reached[goal]
        hops.append((previous, link, goal))
        goal = previous
    return hops[::-1]


def _usable_values(snapshot: Snapshot, ids: list[str]) -> dict[str, dict[tuple[str, str], Value]]:
    rows = snapshot.db.execute(
        "SELECT record_id, attribute, kind, value FROM evidence"
        " WHERE record_id IN (SELECT unnest($1)) AND verdict IN ('owned', 'named')"
        " ORDER BY is_name(kind), kind, value",
        [ids],
    )
    held: dict[str, dict[tuple[str, str], Value]] = defaultdict(dict)
    for record_id, column, kind, value in rows.fetchall():
        held[record_id][kind, value] = Value(column, kind, value)
    return held
