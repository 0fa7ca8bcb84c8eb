"""Choosing the column that says what kind of business a listing is."""

from grouplink_core.columns.choice import CONTACT_HINTS, PLACE_HINTS, Choice
from grouplink_core.columns.looks import has_word
from grouplink_core.columns.payments import is_about_payee
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.words import LATER_LINE, UNKNOWN, words

# The type of an inspection, a street or an owner is not the listing's.
_OF_SOMETHING_ELSE = (
    *PLACE_HINTS, *CONTACT_HINTS, "other", "street", "address", "building", "owner", "legal",
    "person", "point", "variant",
)  # fmt: skip


def choose_categories(choice: Choice) -> None:
    if choice.preset == "companies":  # a payment's category says what was bought
        choice.take_best("category", lambda p: is_about_payee(p) and p.says("category"))
        return
    for profile in choice.free:
        if choice.is_exact(profile, "category") and profile.like("date", "url", "decimal") < 0.5:
            choice.take(profile, "category")
    if choice.preset == "chains":
        choice.take_best("category", _score)


def _score(profile: Profile) -> float:
    if profile.says(*_OF_SOMETHING_ELSE) or profile.filled < 0.2 or profile.like("flag") > 0.5:
        return 0
    if profile.says("site", "branch", "location") and not profile.says("category"):
        return 0  # a head office or a kiosk
    is_worded = profile.like("text", "nested") >= 0.7
    if profile.says("category"):
        fit = 5 if is_worded else 3 * (profile.like("integer", "code", "decimal") >= 0.7)
    elif not is_worded or (profile.variety > 0.5 and len(profile.values) > 20):
        return 0
    elif profile.says("type"):
        fit = 2 + profile.says("business")
    else:
        is_open = profile.hints <= {"description", "business", "code", UNKNOWN, LATER_LINE}
        # Brands hold the word for their trade too, but are never just that word.
        is_trade = profile.says("description") or profile.share(_is_trade) >= 0.2
        fit = is_open and is_trade and _trades(profile) >= 0.4 and profile.variety <= 0.2
    if not fit or (profile.says(UNKNOWN) and fit == 2 and _trades(profile) < 0.1):
        return 0
    # One value tells nothing, and a few tell little.
    spread = min(len(profile.values), 10) / 5
    return fit + spread + profile.filled + _trades(profile) - profile.says(LATER_LINE)


def _is_trade(cell: str) -> bool:
    return all(has_word([word], "business") for word in words(cell))


def _trades(profile: Profile) -> float:
    return profile.share(lambda cell: has_word(words(cell), "business"))
