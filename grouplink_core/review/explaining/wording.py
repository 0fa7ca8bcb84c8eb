"""An explanation in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple

from grouplink_core.review.facts import (
    Contact,
    Explanation,
    Fix,
    Group,
    Joined,
    Parted,
    Record,
    RecordExplanation,
    Reversal,
    Step,
    Unused,
    Value,
)
from grouplink_core.review.fixes import fix_line

LISTED = 10
"""Of a longer list only this many are put in words. The JSON has them all."""

NO_EVIDENCE = {
    "placeholder": "a placeholder, not a real value",
    "platform": "a platform that unrelated businesses use",
    "shared": "used by unrelated businesses",
    "fix": "ignored by a fix",
    "names": "it links only records whose names agree",
    "separate": "its holders differ in location, category or a column that must agree",
    "sole": "it is suspect on the others",
    "suspect": "suspect on one side",
}
NAMESAKES = "A name links records only where the run found that one business owns it."
LACKING = {
    "fix": "A fix keeps it alone.",
    "similarity": "It lacks similarity: to join a group, a record needs {join:g}.",
    "core": "It is linked to other records, but they form no core for it to join.",
    "evidence": "It lacks evidence: none of its values links it to another record.",
}


def in_words(explanation: Explanation) -> list[str]:
    """The lines to show. They hold users' text as it is, so a terminal must escape them."""
    if isinstance(explanation, RecordExplanation):
        return list(_one(explanation))
    lines = [*_record(explanation.records[0]), *_record(explanation.records[1]), ""]
    lines += _joined(explanation) if isinstance(explanation, Joined) else _parted(explanation)
    return [*lines, "", *_reversal(explanation.reverse, explanation.together)]


def _one(told: RecordExplanation) -> Iterator[str]:
    group = told.record.group
    yield from _record(told.record)
    if group:
        if told.core_size:
            size = "the whole group" if told.core_size == group.size else _records(told.core_size)
            yield from ("", f"Its core, which shared values hold firmly together, is {size}.")
        ties = [
            f"{_value(tie)}: shared by {tie.members:,} of {group.size:,} members"
            + ("" if tie.links else ", though their names do not agree with this one")
            for tie in told.ties
        ]
        yield from _section("What ties it there:", ties)
        if not ties:
            cause = "a fix" if told.record.similarity is None else "its name and its other columns"
            yield from ("", f"It shares no value with its group, and is held there by {cause}.")
    yield from _section("Values that did not count:", [_unused(v) for v in told.ignored])
    yield from _section("Fixes that name it:", [_fix(fix) for fix in told.fixes])
    yield ""
    label = "Runner-up" if group else "Nearest group"
    near = told.runner_up
    if near is None:
        yield f"{label}: none. No {'other ' if group else ''}group was a candidate."
    elif near.by == "similarity":
        yield f"{label}: {_group(near.group)}, at similarity {near.similarity:.3f}."
    else:
        shared = "one of its values" if near.by == "value" else "members of the same name"
        yield f"{label}: {_group(near.group)}, which has {shared}."
    if told.lacking:
        yield LACKING[told.lacking].format(join=told.thresholds.join)
    if told.lacking == "evidence" and near and near.by == "name":
        yield NAMESAKES


def _joined(told: Joined) -> Iterator[str]:
    if told.path:
        yield "They are together. The path that joins them:"
        yield from (f"  {_step(step)}" for step in told.path)
    else:
        yield "They are together by their similarity to the group. No path of shared values"
        yield "joins them inside it."


def _parted(told: Parted) -> Iterator[str]:
    names = [record.id for record in told.records]
    k, join, merge = astuple(told.thresholds)
    if told.reason == "fix":
        yield "They are apart because of a fix."
    elif told.reason == "bridge":
        count = len(told.bridges)
        which = f": {told.bridges[0].record_id}" if count == 1 else ""
        yield f"They are apart. All that joins them is a bridge of {_records(count)}{which}."
        if all(bridge.suspect for bridge in told.bridges):
            yield "A value that belongs to another business is no evidence."
        else:
            yield f"A bridge of at most k = {k} records may rest on wrong values."
    elif told.reason == "similarity":
        yield "They are apart. They were compared, and there was too little similarity."
        if told.similarity is not None:
            yield f"The nearest that one side came to the other is {told.similarity:.3f}."
        if all(record.group for record in told.records):
            yield f"Groups merge from {merge:g}, if more than {k} records of each share a value."
        else:
            yield f"A record joins only a group that has a core, and needs {join:g} to do so."
    else:
        yield "They are apart. No evidence is shared between them or their groups."
        if told.same_name:
            yield f"They have the same name. {NAMESAKES}"
    yield from _section("The fixes between them:", [_fix(fix) for fix in told.fixes])
    bridges = [
        f"{bridge.record_id}, through {_values(bridge.values)}"
        + (", which is suspect on it" if bridge.suspect else "")
        for bridge in told.bridges
    ]
    yield from _section("The bridge:", bridges)
    yield from _section("Values on both sides:", [_contact(c, names) for c in told.contacts])


def _reversal(reverse: Reversal, together: bool) -> Iterator[str]:
    goal = "To part them" if together else "To join them and their groups"
    if reverse.remove:
        yield f"{goal}, remove from your fixes:"
        yield from (f"  {_fix(fix)}" for fix in reverse.remove)
        yield "and add this line:"
    else:
        yield f"{goal}, add this line to your fixes file:"
    yield reverse.add


def _record(record: Record) -> Iterator[str]:
    yield f"{record.id}  {record.name or '(no name)'}"
    cells = [
        f"{column}: {cell.strip()}" for column, cell in record.cells.items() if cell != record.name
    ]
    if cells:
        yield "  " + " | ".join(cells)
    if record.group is None:
        yield "  Alone."
        return
    role = "In a core" if record.role == "core" else "A satellite"
    how = "held by a fix" if record.similarity is None else f"at similarity {record.similarity:.3f}"
    yield f"  {role} of {_group(record.group)}, {how}."


def _step(step: Step) -> str:
    ends = f"{step.record_id} and {step.other_id}"
    if step.fix:
        return f"{ends} are held by the fix {_fix(step.fix)}"
    if step.by == "evidence":
        return f"{ends} share {_values(step.values)}"
    shared = f"share {_values(step.values)}" if step.values else "share no value"
    return f"{ends} have similar names and {shared}"


def _unused(value: Unused) -> str:
    others = _group(value.group) if value.group else "records in no other group"
    if value.fix:
        reason = f"ignored by the fix {_fix(value.fix)}"
    elif value.reason == "suspect":
        reason = f"suspect, since it belongs to {others if value.group else 'another business'}"
    elif value.reason == "outside":
        reason = f"links it only to {others}"
    else:
        reason = NO_EVIDENCE[value.reason]
    holders = f", held by {_records(value.holders)}" if value.holders else ""
    return f"{_value(value)}{holders}: {reason}"


def _contact(contact: Contact, ids: list[str]) -> str:
    here, there = contact.holders
    held = f"held by {here:,} on the side of {ids[0]} and {there:,} on the side of {ids[1]}"
    reason = NO_EVIDENCE.get(contact.status)
    return f"{_value(contact)}, {held}" + (f": {reason}" if reason else "")


def _section(title: str, items: Sequence[str]) -> Iterator[str]:
    if items:
        yield from ("", title)
        yield from (f"  {item}" for item in items[:LISTED])
    if len(items) > LISTED:
        yield f"  and {len(items) - LISTED:,} more, which --json lists"


def _value(value: Value) -> str:
    return (
        f'{value.kind} "{value.value}"'
        if "brand" in value.kind
        else f"{value.column} {value.value}"
    )


def _values(values: Sequence[Value]) -> str:
    return " and ".join(map(_value, values))


def _group(group: Group) -> str:
    return f'"{group.name or ""}" ({group.id}, {_records(group.size)})'


def _fix(fix: Fix) -> str:
    return f"{fix_line(fix)}  ({fix.place})"


def _records(count: int) -> str:
    return "1 record" if count == 1 else f"{count:,} records"
