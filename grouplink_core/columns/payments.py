"""Telling whether rows are payments, and which of their columns names who was paid."""

import re

from grouplink_core.columns.choice import OF_SOMETHING_ELSE, Choice
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.words import UNKNOWN, hints

_MONEY = re.compile(r"[^\d]{0,5}\d[\d.,' ]*[^\d]{0,5}$")


def are_payments(profiles: list[Profile]) -> bool:
    """A payee's column says so by itself, but a merchant with an address may be a shop."""
    has_amount = any(_has(p, "amount") and p.share(_MONEY.match) >= 0.7 for p in profiles)
    is_mapped = any(p.says("latitude", "point") for p in profiles)
    is_placed = is_mapped or any(
        p.says("address", "street", "postcode", "phone") or p.like("street", "point") >= 0.7
        for p in profiles
    )
    if any(_names(profile, "payee") for profile in profiles):
        return has_amount or not is_mapped
    if any(_names(profile, "seller") for profile in profiles):
        return has_amount or not is_placed
    is_dated = any(p.like("date") >= 0.7 for p in profiles)
    return has_amount and is_dated and not is_placed


def leave_out_buyer(choice: Choice) -> None:
    for profile in choice.free:
        if _has(profile, "buyer") and not is_about_payee(profile):
            choice.take(profile, "none")


def is_about_payee(profile: Profile) -> bool:
    return _has(profile, "payee") or _has(profile, "seller")


def payee_points(profile: Profile) -> float:
    """What a header adds to its column's score as the name of a company."""
    if _names(profile, "payee") or _names(profile, "seller"):
        return 6
    is_memo = _has(profile, "memo") and not profile.says("category", "type", "code")
    is_own_account = len(profile.values) == 1 and profile.values.total() > 2
    return 2 * is_memo - 6 * is_own_account


def _has(profile: Profile, hint: str) -> bool:
    return hint in hints(profile.header, "payment_words")


def _names(profile: Profile, party: str) -> bool:
    """Whether a column holds that party's name, and not its number, town or kind."""
    is_worded = not profile.cells or profile.like("text", "street", "url") >= 0.5
    is_bare = UNKNOWN not in hints(profile.header, "payment_words")
    return _has(profile, party) and is_worded and (is_bare or not profile.says(*OF_SOMETHING_ELSE))
