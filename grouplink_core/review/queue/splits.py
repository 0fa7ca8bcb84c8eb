"""Groups that may be two, or none."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from grouplink_core.review.queue.profiles import NAMED, Profile, chance_of_none, is_nameless
from grouplink_core.review.queue.questions import Question, Side, may_be_none, may_be_two
from grouplink_core.review.snapshot import Snapshot

LEAST_CONTRAST = 0.4
LEAST_GAP = 0.1
"""A part stands out if two of its marks correlate that much, or the run is this much less sure."""
PERFECT_CONTRAST = 0.45
"""The chance of two businesses where the marks agree fully. A chain also renames by country."""
MOST_PARTS = 300


class Part(NamedTuple):
    worth: float
    chance: float
    facet: str
    pattern: str
    reasons: list[str]


def find_dissolutions(profiles: dict[str, Profile]) -> Iterator[Question]:
    for profile in profiles.values():
        if profile.side.is_whole:
            domains, names = profile.shares["domain"], profile.shares["brand"]
            held = [f"the name “{name}”" for name in names][:1] + list(domains)[:1]
            reasons = [f"It rests on {' and '.join(held)}."] if held else []
            if is_nameless(profile):
                reasons.append("No one name is on most of its members.")
            if max(profile.shares["category"].values(), default=1) <= 0.5:
                reasons.append("Its members are of several trades.")
            yield may_be_none(profile.side, chance_of_none(profile), reasons)


def find_splits(snapshot: Snapshot, profiles: dict[str, Profile]) -> Iterator[Question]:
    best: dict[str, Part] = {}
    rows = snapshot.ask("queue/parts.sql", least=LEAST_CONTRAST, least_gap=LEAST_GAP)
    for group_id, facet, value, share, contrast, other_facet, other_value, less_sure in rows:
        if not any(map(str.isalnum, value)):
            continue
        chance, reasons = max(less_sure, 0), []
        if contrast >= LEAST_CONTRAST:
            chance = 1 - (1 - chance) * (1 - PERFECT_CONTRAST * contrast**2)
            reasons.append(
                f"The sites with {_mark(facet, value)} are largely those with"
                f" {_mark(other_facet, other_value)}."
            )
        if less_sure >= LEAST_GAP:
            reasons.append(f"The run is less sure of the sites with {_mark(facet, value)}.")
        pattern = f"{value} *" if facet == "name" else value
        worth = round(chance * share * profiles[group_id].side.sites, 4)
        if group_id not in best or worth > best[group_id].worth:
            best[group_id] = Part(worth, chance, facet, pattern, reasons)
    chosen = sorted(best, key=lambda group_id: (-best[group_id].worth, group_id))[:MOST_PARTS]
    parts = json.dumps([(g, best[g].facet, best[g].pattern) for g in chosen])
    rows = snapshot.ask("queue/part_members.sql", parts=parts, named=NAMED)
    sides = {
        (group_id, fits): (written or "", sites, tuple(records))
        for group_id, fits, sites, records, written in rows
    }
    for group_id in chosen:
        part = best[group_id]
        if (group_id, False) in sides and (group_id, True) in sides:
            column = snapshot.columns[snapshot.facets.get(part.facet, 0)].name
            rest = Side(profiles[group_id].side.title, *sides[group_id, False][1:], group_id)
            written, sites, records = sides[group_id, True]
            title = written if part.facet == "name" else f"{rest.title} ({part.pattern})"
            leaving = Side(title, sites, records, group_id, column=column, pattern=part.pattern)
            yield may_be_two(rest, leaving, part.chance, part.reasons)


def _mark(facet: str, value: str) -> str:
    return f"a name that begins “{value}”" if facet == "name" else f"the {facet} “{value}”"
