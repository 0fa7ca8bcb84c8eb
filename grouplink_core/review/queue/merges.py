"""Groups that may be one, and lone sites that may be a group or belong to one.

Each way of resembling a group has a prior chance, set by judgement and not fitted. The chances of
several ways add up, and agreeing or differing in trade and country then scales the odds.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from grouplink_core.review.queue.profiles import UNITS, Profile, chance_of_none, for_most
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
UNWEIGHED_NAME = 0.25
"""Lone sites of one name, on which the run recorded no chance."""
EVEN_FOR_A_POOL = {"one name": 0.45, "one opening": 0.6}
"""The chance on each lone site at which most of them are as likely as not to be one business."""
RIVALS = 3
"""The largest groups with one key that a name is compared with, so that no list is quadratic."""
LEAST_SHARE = 0.1
"""Of a group's sites, for a name to be one that the group goes by."""
LONG_NAME = 6
"""The letters from which one slip makes another spelling, and no longer another name."""
MOST_ODDS = {"category": 3.0, "country": 1.5}
LEAST_ODDS = {"category": 0.15, "country": 0.4}

Key = tuple[str, str]


class Likeness(NamedTuple):
    way: str
    chance: float
    reason: str


class Index:
    """The groups by their names and domains."""

    def __init__(self, profiles: dict[str, Profile]) -> None:
        self.holders: defaultdict[Key, dict[str, tuple[str, float]]] = defaultdict(dict)
        for unit, profile in profiles.items():
            if profile.side.is_whole:
                for key, shown, weight in _keys(profile):
                    self.holders[key].setdefault(unit, (shown, weight))

    def find(self, kind: str, text: str, own: str) -> Iterator[tuple[str, str, float]]:
        """Other groups with a key, what they have it from, and a weight: less if many have it."""
        holders = self.holders.get((kind, text), {})
        others = len(holders) - (own in holders)
        for unit, (shown, weight) in islice(holders.items(), RIVALS + 1):
            if unit != own:
                yield unit, shown, weight / math.sqrt(others)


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
        if group.known_brand and other.known_brand not in (None, group.known_brand):
            continue  # the user's list says that they are two
        chance = 1 - math.prod(1 - likeness.chance for likeness in ways.values())
        reasons = [one.reason for one in sorted(ways.values(), key=lambda one: -one.chance)]
        odds = chance / (1 - chance) * _soundness(group) * _soundness(other)
        for facet, shares in commonness.items():
            ratio = _agreement(group, other, facet, shares)
            odds *= ratio
            if ratio == LEAST_ODDS[facet]:
                reasons.append(f"But they differ in {facet}.")
        if other.side.is_whole:
            yield may_be_one(group.side, other.side, odds / (1 + odds), reasons)
        elif chance >= CONTAINED:
            # The run is wrong too if they are a group of their own, which is one of the answers.
            own = _soundness(other) if other.side.sites > 1 else 0
            yield may_be_one(group.side, other.side, 1 - (1 - own) / (1 + odds), reasons)
    for profile in profiles.values():
        if not profile.side.is_whole and profile.side.sites > 1:
            alike = _likeness_within(profile)
            reason = f"They have {alike}, but too little shows that they are one business."
            yield may_be_a_group(profile.side, _soundness(profile), [reason])


def _names(profile: Profile) -> dict[str, float]:
    """What it goes by, each with the share of its sites that the name speaks for."""
    shares = sorted(
        [*profile.shares["name"].items(), *profile.shares["brand"].items()], key=itemgetter(1)
    )
    usual = {name: share for name, share in shares if name and share >= LEAST_SHARE}
    return dict(reversed(usual.items())) | ({profile.name: 1.0} if profile.name else {})


def _squashed(name: str) -> str:
    return name.replace(" ", "")


def _label(domain: str) -> str:
    return domain.partition(".")[0].replace("-", "")


def _keys(profile: Profile) -> Iterator[tuple[Key, str, float]]:
    names = _names(profile)
    for name, share in names.items():
        yield ("name", _squashed(name)), name, share
        yield ("first word", name.split()[0]), name, share
        yield ("first letters", _squashed(name)[:3]), name, share
        for part, is_opening in _parts(name):
            yield ("opening" if is_opening else "part", part), name, share
    # Members often spell out what the group's name is short for.
    for name in (*names, *profile.shares["three words"], *profile.shares["four words"]):
        if len(words := name.split()) > 2:
            yield ("initials", "".join(word[0] for word in words)), name, 1
    for domain in profile.shares["domain"]:
        yield ("label", _label(domain)), domain, 1
        yield ("first letters of a label", _label(domain)[:LONG_NAME]), domain, 1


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

    for name, share in _names(profile).items():
        for other, prior, reason in _like_a_name(unit, name, profile.side.is_whole, index):
            yield other, Likeness("name", prior * share, reason)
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


def _like_a_name(
    unit: str, name: str, is_group: bool, index: Index
) -> Iterator[tuple[str, float, str]]:
    """Each group that has something like this name, with the prior chance and the reason."""
    whole = _squashed(name)
    ways = [
        ("name", whole, SAME_NAME, "Both go by “{theirs}”."),
        ("label", whole, SAME_SITE_NAME, "The domain {theirs} spells “{ours}”."),
        ("opening", whole, OPENING, "“{theirs}” begins with “{ours}”."),
        ("part", whole, CONTAINED, "“{theirs}” contains “{ours}”."),
        ("initials", whole, INITIALS, "“{theirs}” has the initials “{ours}”."),
        ("first word", name.split()[0], FIRST_WORD, "“{theirs}” begins like “{ours}”."),
    ]
    if not is_group:  # between groups, the other one finds these from its side
        ways += [
            ("name", part, OPENING if is_opening else CONTAINED, "“{ours}” has “{theirs}” in it.")
            for part, is_opening in _parts(name)
        ]
    for kind, text, prior, reason in ways:
        for other, theirs, weight in index.find(kind, text, unit):
            yield other, prior * weight, reason.format(ours=name, theirs=theirs)
    for other, theirs, weight in index.find("first letters", whole[:3], unit):
        if _differ_by_a_slip(whole, _squashed(theirs)):
            yield other, SPELLING, f"“{theirs}” is spelt almost as “{name}”."
        elif " " not in name + theirs and name != theirs and name.startswith(theirs):
            yield other, FIRST_WORD * weight, f"“{name}” begins with “{theirs}”."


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


def _soundness(profile: Profile) -> float:
    """The chance that it is one business, as it must be to be part of another."""
    if profile.side.is_whole:
        return 1 - chance_of_none(profile)
    if profile.side.sites == 1 and profile.side.pattern == profile.name:
        return 0.5
    even = EVEN_FOR_A_POOL[_likeness_within(profile)]
    return for_most(UNWEIGHED_NAME if profile.chance is None else profile.chance, even)


def _likeness_within(pool: Profile) -> str:
    return "one name" if pool.side.pattern == pool.name else "one opening"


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
