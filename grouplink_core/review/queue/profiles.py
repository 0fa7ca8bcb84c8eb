"""The largest groups and pools of lone sites, and what they are like."""

from collections import defaultdict
from dataclasses import dataclass, field

from grouplink_core.review.queue.questions import Side
from grouplink_core.review.snapshot import Snapshot

UNITS = 1_000
"""How many groups, and how many pools, are compared. Smaller ones could move few sites."""
SAMPLE = 20
ALL_SAMPLES = 30_000
"""The sites by which a group is judged: an even share of this many, and at least `SAMPLE`."""
NAMED = 100
"""The records that a side lists."""
VALUES = 4
ALL_LONE = 100_000
"""Up to this many lone records, every one is read."""
EVEN_FOR_A_GROUP = 0.5
"""The doubt about each member at which a group is as likely as not to be none."""
NAME_ONLY = 0.1
"""The chance that a group which no domain holds is none, where the run recorded no confidence."""
DOMAIN_ONLY = 0.12
"""The least chance that a group with no name in common is none."""
DOMAIN = r"[a-z\d-]+(\.[a-z]+)+"
"""A group that is called by its domain has no name to compare."""


@dataclass(frozen=True)
class Profile:
    side: Side
    name: str
    """In plain words."""
    chance: float | None
    """That it is one business, where the run says."""
    known_brand: str | None = None
    shares: defaultdict[str, dict[str, float]] = field(default_factory=lambda: defaultdict(dict))
    """For each facet, such as `category` or `domain`, its chief values and the share with each."""


def for_most(chance: float, even: float) -> float:
    """From the run's chance for each site, the chance that it holds for most of them.

    A small doubt on every site is mostly a doubt about a few, so odds are squared around `even`.
    """
    chance = min(max(chance, 0.01), 0.99)
    odds = (chance / (1 - chance) * (1 - even) / even) ** 2
    return min(chance, odds / (1 + odds))


def chance_of_none(group: Profile) -> float:
    """That the members of a group are mostly unrelated."""
    if group.known_brand:
        return 0
    least = DOMAIN_ONLY if is_nameless(group) else 0
    if group.chance is None:
        return least if group.shares["domain"] else NAME_ONLY
    return max(least, for_most(1 - group.chance, EVEN_FOR_A_GROUP))


def is_nameless(group: Profile) -> bool:
    """Whether only a domain holds it, which may be a parent company's or a service's."""
    shares = [*group.shares["brand"].values(), *group.shares["name"].values()]
    return bool(group.shares["domain"]) and max(shares, default=0) <= 0.5


def find_profiles(snapshot: Snapshot) -> dict[str, Profile]:
    """By group id or pattern, the groups first, and the largest of them first."""
    snapshot.create_faceted_view()
    snapshot.ask("queue/sites.sql", units=UNITS, sample=SAMPLE, all_samples=ALL_SAMPLES)
    snapshot.ask("queue/pools.sql", units=UNITS, named=NAMED, all_lone=ALL_LONE)
    profiles = {}
    groups = snapshot.db.execute(
        "SELECT group_id, name, if(regexp_full_match(name, $2), '', plain(name)), sites, anchors,"
        " confidence, brand_id FROM all_groups WHERE place <= $1 ORDER BY place",
        [UNITS, DOMAIN],
    )
    for group_id, title, name, sites, anchors, confidence, brand in groups.fetchall():
        side = Side(title or group_id, sites, tuple(anchors), group_id, is_whole=True)
        profiles[group_id] = Profile(side, name or "", confidence, brand)
    pools = snapshot.db.execute(
        "SELECT pattern, stem, written, sites, records, chance FROM pools"
        " ORDER BY sites DESC, pattern"
    )
    column = snapshot.columns[0].name
    for pattern, stem, written, sites, records, chance in pools.fetchall():
        title = written.strip() if pattern == stem else f"{_as_written(stem, written)} …"
        side = Side(title, sites, tuple(records), column=column, pattern=pattern)
        profiles[pattern] = Profile(side, stem, chance)
    for unit, facet, value, share in snapshot.ask(
        "queue/profiles.sql", values=VALUES, sample=SAMPLE
    ):
        profiles[unit].shares[facet][value] = share
    return profiles


def _as_written(stem: str, written: str) -> str:
    """The opening of a name, with the capitals and marks that it has there."""
    letters = sum(map(str.isalnum, stem))
    for end, character in enumerate(written, 1):
        letters -= character.isalnum()
        if not letters:
            return written[:end].strip()
    return stem


def whole_groups(snapshot: Snapshot, group_ids: list[str | None]) -> dict[str | None, Side]:
    rows = snapshot.db.execute(
        "SELECT group_id, name, sites, anchors FROM all_groups"
        " WHERE group_id IN (SELECT unnest($1::VARCHAR[]))",
        [list(set(group_ids))],
    )
    return {
        group_id: Side(name or group_id, sites, tuple(anchors), group_id, is_whole=True)
        for group_id, name, sites, anchors in rows.fetchall()
    }
