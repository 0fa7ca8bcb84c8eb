"""Lines of a fixes file: writing one, and finding the change that would reverse a decision."""

import csv
import io
from collections import defaultdict

from grouplink_core.review.facts import Fix, Reversal
from grouplink_core.text.formulas import guard


def fix_line(fix: Fix) -> str:
    line = io.StringIO()
    cells = (fix.action, fix.record_id, fix.other_id, fix.column, fix.value, fix.group)
    csv.writer(line).writerow(guard(cell or "") for cell in cells)
    return line.getvalue().removesuffix("\r\n")


def to_part(fixes: list[Fix], first: str, second: str) -> Reversal:
    """An `apart`, without the fixes that start a chain of `together` from one to the other."""
    others = [fix for fix in fixes if first not in (fix.record_id, fix.other_id)]
    beyond = _held_with(others, second)
    in_the_way = [fix for fix in fixes if fix.action == "together" and _spans(fix, {first}, beyond)]
    return Reversal(in_the_way, fix_line(Fix("apart", first, second)))


def to_join(fixes: list[Fix], first: str, second: str) -> Reversal:
    """A `together`, without the fixes that it would contradict."""
    one, other = _held_with(fixes, first), _held_with(fixes, second)
    in_the_way = [
        fix
        for fix in fixes
        if (fix.action in ("apart", "split") and _spans(fix, one, other))
        or (fix.action in ("alone", "drop") and fix.record_id in (first, second))
    ]
    return Reversal(in_the_way, fix_line(Fix("together", first, second)))


def _spans(fix: Fix, one: set[str], other: set[str]) -> bool:
    ends = {fix.record_id, fix.other_id}
    return bool(ends & one and ends & other)


def _held_with(fixes: list[Fix], record_id: str) -> set[str]:
    """A record, and all that a chain of `together` holds with it."""
    partners = defaultdict(list)
    for fix in fixes:
        if fix.action == "together" and fix.record_id and fix.other_id:
            partners[fix.record_id].append(fix.other_id)
            partners[fix.other_id].append(fix.record_id)
    found, waiting = {record_id}, [record_id]
    while waiting:
        fresh = set(partners[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found
