"""An explanation in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple

from grouplink_core.review.facts import (
    Contact,
    Explanation,
    Fix,
    Group,
    Joined,
    Matches,
    Parted,
    Record,
    RecordExplanation,
    Reversal,
    Step,
    Tie,
    Unused,
    Value,
    Weighing,
)
from grouplink_core.review.fixes import fix_line
from grouplink_core.review.nouns import NOUNS, Nouns, counted

LISTED = 10
"""Of a longer list only this many are put in words. The JSON has them all."""
LONGEST_MATCH = 90

NO_EVIDENCE = {
    "placeholder": "a placeholder, not a real value",
    "platform": "a platform that unrelated businesses use",
    "shared": "used by unrelated businesses",
    "unlikely": "too unlikely to stand for one business",
    "fix": "ignored by a fix",
    "names": "it links only records whose names agree",
    "separate": "its holders differ in location, category or a column that must agree",
    "sole": "it is suspect on the others",
    "suspect": "suspect on one side",
}
NAMESAKES = "A name links records only where the run found that one business owns it."
PLACED = "a fix or an earlier run"
LACKING = {
    "fix": "A fix keeps it alone.",
    "similarity": "It is not enough like any {group}: to join one, a record needs {join:g}.",
    "core": "It is linked to other records, but too loosely to make a {group}.",
    "evidence": "Neither its name nor any of its values links it to another {member}.",
}


def in_words(explanation: Explanation) -> list[str]:
    """The lines to show. They hold users' text as it is, so a terminal must escape them."""
    nouns = NOUNS[explanation.preset]
    if isinstance(explanation, RecordExplanation):
        return list(_one(explanation, nouns))
    if isinstance(explanation, Matches):
        return list(_matches(explanation, nouns))
    lines = [line for record in explanation.records for line in _record(record, nouns)]
    told = _joined(explanation, nouns) if explanation.together else _parted(explanation, nouns)
    return [*lines, "", *told, "", *_reversal(explanation.reverse, explanation.together, nouns)]


def _one(told: RecordExplanation, nouns: Nouns) -> Iterator[str]:
    record, near = told.record, told.runner_up
    group = None if told.lacking else record.group
    yield from _record(record, nouns)
    if told.lacking:
        yield f"  {LACKING[told.lacking].format(join=told.thresholds.join, **vars(nouns))}"
    ties = [_tie(tie, group, nouns) for tie in told.ties]
    yield from _section("What ties it there:" if group else "What is known of its name:", ties)
    if group and not ties:
        cause = PLACED if record.similarity is None else "its name and its other columns"
        yield from ("", f"It shares no value with its {nouns.group}, and is held there by {cause}.")
    yield from _section("What did not count:", [_unused(value, nouns) for value in told.ignored])
    yield from _section("Fixes that bear on it:", [[_fix(fix)] for fix in told.fixes])
    if near:
        label = f"The {'next likeliest' if group else 'nearest'} {nouns.group}"
        how = {
            "similarity": f"at similarity {near.similarity or 0:.3f}",
            "value": "which has one of its values",
            "name": "which has members of the same name",
        }
        yield from ("", f"{label} is {_group(near.group, nouns)}, {how[near.by]}.")
        if told.lacking == "evidence" and near.by == "name":
            yield NAMESAKES
    if group and record.similarity is not None:
        role = f"in a core of {told.core_size:,}" if told.core_size else "a satellite"
        yield from (
            "",
            f"In the method's terms it is {role}, at similarity {record.similarity:.3f}.",
        )


def _matches(found: Matches, nouns: Nouns) -> Iterator[str]:
    counts = [counted(found.group_count, nouns.group, nouns.groups)] * bool(found.group_count)
    counts += [counted(found.alone_count, "lone record")] * bool(found.alone_count)
    yield f'"{found.query}" matches {" and ".join(counts)}.'
    groups = [
        [
            _group(match.group, nouns)
            + (f", {match.matching:,} so named" if 0 < match.matching < match.group.sites else ""),
            f"{match.example.id}  {_described(match.example)}",
        ]
        for match in found.groups
    ]
    yield from _section(
        f"{nouns.groups.capitalize()}, each with one record:", groups, found.group_count
    )
    alone = [[f"{record.id}  {_described(record)}"] for record in found.alone]
    yield from _section("Alone:", alone, found.alone_count)
    for one in found.weighings:
        where = " in one area" if one.kind == "local brand" else ""
        verdict = (
            f"a brand{where} on {counted(one.tied, nouns.member)}"
            if one.tied
            else f"no brand{where}"
        )
        yield from ("", f'The name "{one.value}" counts as {verdict}:')
        yield f"  chance that it stands for one business: {_percent(one.chance)}"
        yield from (f"  {line}" for line in _reasons(one))
    yield from ("", "Give a record's id to see why it is where it is, or two to compare them.")


def _joined(told: Joined, nouns: Nouns) -> Iterator[str]:
    if told.path:
        yield "They are together. The path that joins them:"
        yield from (f"  {_step(step, nouns)}" for step in told.path)
    else:
        yield f"They are together by their similarity to the {nouns.group}."
        yield "No path of shared values joins them inside it."


def _parted(told: Parted, nouns: Nouns) -> Iterator[str]:
    names = [record.id for record in told.records]
    k, join, merge = astuple(told.thresholds)
    if told.same_site:
        yield f"They list the same site, and it takes two sites to make a {nouns.group}."
        return
    if told.reason == "fix":
        yield "They are apart because of a fix."
    elif told.reason == "bridge":
        size = counted(len(told.bridges), "record")
        which = "" if told.bridges[1:] else f": {told.bridges[0].record_id}"
        yield f"They are apart. All that joins them is a bridge of {size}{which}."
        if all(bridge.suspect for bridge in told.bridges):
            yield "A value that belongs to another business is no evidence."
        else:
            yield f"A bridge of at most k = {k} records may rest on wrong values."
    elif told.reason == "similarity":
        yield "They are apart. They were compared, and are not enough alike."
        if told.similarity is not None:
            yield f"The nearest that one side came to the other is {told.similarity:.3f}."
        if all(record.group for record in told.records):
            yield f"They merge from {merge:g}, if more than {k} members of each share a value."
        else:
            yield f"A record joins only a group that has a core, and needs {join:g} to do so."
    else:
        yield f"They are apart. No evidence is shared between them or their {nouns.groups}."
        if told.same_name:
            yield f"They have the same name. {NAMESAKES}"
    yield from _section("The fixes between them:", [[_fix(fix)] for fix in told.fixes])
    bridges = [
        f"{bridge.record_id}, through {_values(bridge.values)}"
        + (", which is suspect on it" if bridge.suspect else "")
        for bridge in told.bridges
    ]
    yield from _section("The bridge:", [[bridge] for bridge in bridges])
    yield from _section("On both sides:", [_contact(c, names) for c in told.contacts])


def _reversal(reverse: Reversal, together: bool, nouns: Nouns) -> Iterator[str]:
    goal = "To part them" if together else f"To join them and their {nouns.groups}"
    if reverse.remove:
        yield f"{goal}, remove from your fixes:"
        yield from (f"  {_fix(fix)}" for fix in reverse.remove)
        yield "and add this line:"
    else:
        yield f"{goal}, add this line to your fixes file:"
    yield reverse.add


def _record(record: Record, nouns: Nouns) -> Iterator[str]:
    yield f"{record.id}  {record.name or '(no name)'}"
    cells = [
        f"{column}: {cell.strip()}" for column, cell in record.cells.items() if cell != record.name
    ]
    if cells:
        yield "  " + " | ".join(cells)
    if record.repeats:
        yield f"  It has the same {nouns.member} as {record.repeats}, and goes where that goes."
    if record.brand_id:
        yield f"  It is of the known brand {record.brand_id}."
    if record.group is None:
        yield "  Alone."
    elif record.group.sites == 1:
        yield f"  It belongs to {_group(record.group, nouns)}, which has no other {nouns.member}."
    elif record.similarity is None:
        yield f"  It belongs to {_group(record.group, nouns)}, by {PLACED}."
    else:
        sure = (
            "" if record.confidence is None else f", with {_percent(record.confidence)} confidence"
        )
        yield f"  It belongs to {_group(record.group, nouns)}{sure}."


def _described(record: Record) -> str:
    cells = " | ".join(cell.strip() for cell in record.cells.values())
    return cells if len(cells) <= LONGEST_MATCH else f"{cells[:LONGEST_MATCH]}…"


def _step(step: Step, nouns: Nouns) -> str:
    ends = f"{step.record_id} and {step.other_id}"
    if step.fix:
        return f"{ends} are held by the fix {_fix(step.fix)}"
    if step.by == "site":
        return f"{ends} have the same {nouns.member}"
    if step.by == "evidence":
        return f"{ends} share {_values(step.values)}"
    shared = f"share {_values(step.values)}" if step.values else "share no value"
    return f"{ends} have similar names and {shared}"


def _tie(tie: Tie, group: Group | None, nouns: Nouns) -> list[str]:
    if group is None or tie.members == 1:
        return [_value(tie), *_reasons(tie.weighing, tie.chance)]
    # A name may tie a member that misspells it, and may not tie one that has it.
    how = "ties" if tie.is_name else "shared by"
    line = f"{_value(tie)}: {how} {tie.members:,} of {counted(group.sites, nouns.member)}"
    if not tie.links:
        line += ", though their names do not agree with this one"
    return [line, *_reasons(tie.weighing, tie.chance)]


def _unused(value: Unused, nouns: Nouns) -> list[str]:
    holder = value.holder
    others = "another business"
    if value.group:
        others = _group(value.group, nouns)
    elif holder:
        others = f'"{holder.name or ""}" (record {holder.id})'
    if value.fix:
        reason = f"ignored by the fix {_fix(value.fix)}"
    elif value.reason == "suspect":
        reason = f"suspect, since it belongs to {others}"
    elif value.reason == "outside":
        reason = f"links it only to {others}"
    elif value.reason == "unlikely" and value.group:
        reason = f"it stands for {others}, but this record does not fit there"
    else:
        reason = NO_EVIDENCE[value.reason] + (f". Also held by {others}" if holder else "")
    holders = f", held by {counted(value.holders, nouns.member)}" if value.holders else ""
    return [f"{_value(value)}{holders}: {reason}", *_reasons(value.weighing, value.chance)]


def _contact(contact: Contact, ids: list[str]) -> list[str]:
    here, there = contact.holders
    held = f"held by {here:,} on the side of {ids[0]} and {there:,} on the side of {ids[1]}"
    reason = NO_EVIDENCE.get(contact.status)
    line = f"{_value(contact)}, {held}" + (f": {reason}" if reason else "")
    return [line, *_reasons(contact.weighing if contact.status == "unlikely" else None)]


def _reasons(weighing: Weighing | None, chance: float | None = None) -> Iterator[str]:
    """What counted for and against a value, and what that came to on one record."""
    if weighing is None:
        return
    yield from (f"for: {reason}" for reason in weighing.reasons_for)
    yield from (f"against: {reason}" for reason in weighing.reasons_against)
    if chance is not None:
        overall, here = _percent(weighing.chance), _percent(chance)
        yield f"chance that it stands for one business: {overall}" + (
            f", and that this record is of it: {here}" if here != overall else ""
        )


def _section(title: str, items: Sequence[Sequence[str]], total: int = 0) -> Iterator[str]:
    """Each item is a line, and any that go under it."""
    if items:
        yield from ("", title)
    for first, *under in items[:LISTED]:
        yield f"  {first}"
        yield from (f"    {line}" for line in under)
    if total > LISTED:
        yield f"  and {total - LISTED:,} more"
    elif len(items) > LISTED:
        yield f"  and {len(items) - LISTED:,} more, which --json lists"


def _value(value: Value) -> str:
    if value.kind == "spelling":
        return f'the near spellings "{value.value}"'
    if not value.is_name:
        return f"{value.column} {value.value}"
    return f'the name "{value.value}"' + (" in this area" if value.kind == "local brand" else "")


def _values(values: Sequence[Value]) -> str:
    return " and ".join(map(_value, values))


def _group(group: Group, nouns: Nouns) -> str:
    size = counted(group.size, "record" if nouns.counted == nouns.member else nouns.counted)
    if group.sites < group.size:
        size = f"{counted(group.sites, nouns.member)} in {size}"
    return f'"{group.name or ""}" ({group.id}, {size})'


def _fix(fix: Fix) -> str:
    return f"{fix_line(fix)}  ({fix.place})"


def _percent(chance: float) -> str:
    """No estimate is certain, so none is shown as 0% or 100%."""
    return f"{min(max(chance, 0.01), 0.99):.0%}"
