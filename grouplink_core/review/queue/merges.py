"""Groups that may be one, and lone sites that may be a group or belong to one.

Each way of resembling a group has a prior chance, set by judgement and not fitted. The chances of
several ways add up, and agreeing or differing in trade and country then scales the odds.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from grouplink_core.review.queue.profiles import UNITS, Profile
from grouplink_core.review.queue.questions import Question, may_be_a_group, may_be_one
from grouplink_core.review.snapshot import Snapshot

SAME_NAME = 0.45
SAME_SITE_NAME = 0.55
"""One domain under two endings, or a domain that spells the other's name."""
OPENING = 0.3
INITIALS = 0.3
SPELLING = 0.25
CONTAINED = 0.15
FIRST_WORD = 0.1
SHARED_VALUE = 0.6
"""If all of the smaller group hold it. Half of them make half the chance."""
NEARLY_MERGED = 0.4
UNWEIGHED_NAME = 0.15
"""Lone sites of one name, on which the run recorded no chance."""
RIVALS = 3
"""The largest groups with one key that a name is compared with, so that no list is quadratic."""
LEAST_SHARE = 0.1
"""Of a group's sites, for a name to be one that the group goes by."""
LONG_NAME = 6
"""The letters from which one slip makes another spelling, and no longer another name."""
MOST_ODDS = {"category": 3.0, "country": 1.5}
LEAST_ODDS = {"category": 0.15, "country": 0.4}


class Likeness(NamedTuple):
    way: str
    chance: float
    reason: str


class Index:
    """The groups by their names and domains."""

    def __init__(self, profiles: dict[str, Profile]) -> None:
        self.holders: defaultdict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        for unit, profile in profiles.items():
            if profile.side.is_whole:
                for key, shown in _keys(profile):
                    self.holders[key].setdefault(unit, shown)

    def find(self, kind: str, text: str, own: str) -> Iterator[tuple[str, str, float]]:
        """Other groups with a key, what they have it from, and a discount if many have it."""
        holders = self.holders.get((kind, text), {})
        others = len(holders) - (own in holders)
        for place, (unit, shown) in enumerate(holders.items()):
            if place > RIVALS:
                return
            if unit != own:
                yield unit, shown, 1 / math.sqrt(others)


def find_merges(snapshot: Snapshot, profiles: dict[str, Profile]) -> Iterator[Question]:
    index, order = Index(profiles), {unit: place for place, unit in enumerate(profiles)}
    found: defaultdict[tuple[str, str], dict[str, Likeness]] = defaultdict(dict)

    def note(one: str, other: str, likeness: Likeness) -> None:
        if one in order:
            ways = found[(one, other) if order[one] < order[other] else (other, one)]
            if likeness.way not in ways or ways[likeness.way].chance < likeness.chance:
                ways[likeness.way] = likeness

    for unit, profile in profiles.items():
        for like, likeness in _resembling(unit, profile, index):
            note(like, unit, likeness)
    for home, unit, *shared in snapshot.ask("queue/shared.sql", units=UNITS):
        note(home, unit, _sharing(*shared))

    commonness = _commonness(snapshot)
    for (first, last), ways in found.items():
        group, other = profiles[first], profiles[last]
        chance = 1 - math.prod(1 - likeness.chance for likeness in ways.values())
        reasons = [one.reason for one in sorted(ways.values(), key=lambda one: -one.chance)]
        odds = chance / (1 - chance) * _soundness(group, other)
        for facet, shares in commonness.items():
            ratio = _agreement(group, other, facet, shares)
            odds *= ratio
            if ratio == LEAST_ODDS[facet]:
                reasons.append(f"But they differ in {facet}.")
        yield may_be_one(group.side, other.side, odds / (1 + odds), reasons)
    for profile in profiles.values():
        if not profile.side.is_whole and profile.side.sites > 1:
            alike = "have one name" if profile.side.pattern == profile.name else "begin alike"
            reason = f"They {alike}, but too little shows that they are one business."
            chance = UNWEIGHED_NAME if profile.chance is None else profile.chance
            yield may_be_a_group(profile.side, chance, [reason])


def _names(profile: Profile) -> list[str]:
    usual = {**profile.shares["name"], **profile.shares["brand"]}
    names = [profile.name, *(name for name, share in usual.items() if share >= LEAST_SHARE)]
    return [name for name in dict.fromkeys(names) if name]


def _squashed(name: str) -> str:
    return name.replace(" ", "")


def _label(domain: str) -> str:
    return domain.partition(".")[0].replace("-", "")


def _keys(profile: Profile) -> Iterator[tuple[tuple[str, str], str]]:
    for name in _names(profile):
        yield ("name", _squashed(name)), name
        yield ("first word", name.split()[0]), name
        yield ("first letters", _squashed(name)[:3]), name
        for part, is_opening in _parts(name):
            yield ("opening" if is_opening else "part", part), name
    for name in (*_names(profile), *profile.shares["opening"]):
        if len(words := name.split()) > 2:
            yield ("initials", "".join(word[0] for word in words)), name
    for domain in profile.shares["domain"]:
        yield ("label", _label(domain)), domain
        yield ("first letters of a label", _label(domain)[:LONG_NAME]), domain


def _parts(name: str) -> Iterator[tuple[str, bool]]:
    """Each run of words that is less than the name, or of letters in a script with no spaces."""
    words = name.split()[:6] if name.isascii() or " " in name else list(name[:12])
    least = 2 if name.isascii() or " " in name or ord(name[0]) > 0x2E7F else 4
    for start in range(len(words) if " " in name else 1):
        for end in range(start + 1, len(words) + 1):
            part = "".join(words[start:end])
            if least <= len(part) < len(_squashed(name)):
                yield part, start == 0


def _resembling(unit: str, profile: Profile, index: Index) -> Iterator[tuple[str, Likeness]]:
    """The groups that a group or a pool resembles by name or by domain."""

    def look(kind: str, text: str, prior: float, reason: str) -> Iterator[tuple[str, Likeness]]:
        way = "domain" if prior == SAME_SITE_NAME else "name"
        for other, shown, discount in index.find(kind, text, unit):
            yield other, Likeness(way, prior * discount, reason.replace("{}", shown, 1))

    for name in _names(profile):
        whole = _squashed(name)
        yield from look("name", whole, SAME_NAME, "Both go by “{}”.")
        yield from look("label", whole, SAME_SITE_NAME, f"The domain {{}} spells “{name}”.")
        yield from look("opening", whole, OPENING, f"“{{}}” begins with “{name}”.")
        yield from look("part", whole, CONTAINED, f"“{{}}” contains “{name}”.")
        yield from look("initials", whole, INITIALS, f"“{{}}” has the initials “{name}”.")
        yield from look("first word", name.split()[0], FIRST_WORD, f"“{{}}” begins like “{name}”.")
        if not profile.side.is_whole:  # between groups, the other one finds this from its side
            for part, is_opening in _parts(name):
                prior, verb = (OPENING, "begins with") if is_opening else (CONTAINED, "contains")
                yield from look("name", part, prior, f"“{name}” {verb} “{{}}”.")
        for other, shown, _ in index.find("first letters", whole[:3], unit):
            if _differ_by_a_slip(whole, _squashed(shown)):
                yield other, Likeness("name", SPELLING, f"“{shown}” is spelt almost as “{name}”.")
    for domain in profile.shares["domain"]:
        label = _label(domain)
        for other, shown, discount in index.find("label", label, unit):
            if shown != domain:
                reason = f"They use the domains {shown} and {domain}."
                yield other, Likeness("domain", SAME_SITE_NAME * discount, reason)
        for other, shown, _ in index.find("first letters of a label", label[:LONG_NAME], unit):
            if _label(shown) != label and _label(shown).startswith(label):
                reason = f"They use the domains {shown} and {domain}."
                yield other, Likeness("domain", OPENING, reason)


def _differ_by_a_slip(one: str, other: str) -> bool:
    """Whether one letter is added or changed."""
    shorter, longer = sorted((one, other), key=len)
    if one == other or len(shorter) < LONG_NAME or len(longer) - len(shorter) > 1:
        return False
    at = next((n for n, letter in enumerate(shorter) if letter != longer[n]), len(shorter))
    return longer[at + 1 :] in (shorter[at:], shorter[at + 1 :])


def _sharing(
    kind: str, column: str, value: str, share: float, chance: float, groups: int
) -> Likeness:
    if kind == "similarity":
        reason = f"The run weighed one against the other, at similarity {chance:.2f}."
        return Likeness("name", NEARLY_MERGED * share * chance, reason)
    prior = SHARED_VALUE * share / math.sqrt(groups - 1)
    if kind == "brand":
        return Likeness("name", prior * chance, f"Names in both have “{value}”.")
    return Likeness(kind, prior, f"Both hold the {column} {value}.")


def _soundness(group: Profile, other: Profile) -> float:
    """Namesakes that are no business of their own are seldom part of another's."""
    if other.side.is_whole:
        return (group.chance or 1) * (other.chance or 1)
    is_whole_name = other.side.pattern == other.name
    return (group.chance or 1) * (1 if is_whole_name else other.chance or UNWEIGHED_NAME)


def _commonness(snapshot: Snapshot) -> dict[str, dict[str, float]]:
    """For category and country, the share of the sampled sites that have each value."""
    query = (
        "SELECT {0}, count(*) / sum(count(*)) OVER () FROM sampled WHERE {0} NOT NULL GROUP BY 1"
    )
    return {facet: dict(snapshot.db.execute(query.format(facet)).fetchall()) for facet in MOST_ODDS}


def _agreement(one: Profile, other: Profile, facet: str, commonness: dict[str, float]) -> float:
    """How much likelier their values of a facet are if they are one business than if not."""
    ours, theirs = one.shares[facet], other.shares[facet]
    if not ours or not theirs:
        return 1
    both = sum(share * theirs.get(value, 0) / commonness[value] for value, share in ours.items())
    least = LEAST_ODDS[facet]
    return min(MOST_ODDS[facet], least + (1 - least) * both)
