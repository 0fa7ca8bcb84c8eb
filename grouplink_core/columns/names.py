"""Choosing the name: the one on the shop's door, and not its branch's label or its owner's."""

import re
from collections import Counter
from functools import partial

from grouplink_core.columns.choice import OF_SOMETHING_ELSE, Choice
from grouplink_core.columns.looks import has_word
from grouplink_core.columns.payments import is_about_payee, payee_points
from grouplink_core.columns.places import locality
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.words import LATER_LINE, UNKNOWN, words

_BRANCH_ENDING = re.compile(r"(?:(?<![酒饭飯书書药藥商])店|점|支所|分公司|分行|門市|営業所)$")
_CLEAR_HEADER = 3.5
"""From this score a header says by itself that its column names a business."""
_LEAST = 2.5
"""Below this score a column is the name only for want of any other."""
_CLEAR_LEAD = 1.0


def choose_name(choice: Choice) -> None:
    """Choose the name if there is one, what stands in where it is empty, and the branch."""
    if choice.of("name"):
        ranking = choice.ranking(partial(_score, choice))
        choice.runner_up = next((p.header for score, p in ranking if score >= _LEAST), None)
    else:
        _choose(choice)
    if choice.of("name") and choice.preset == "chains":
        choice.take_best("branch", _branch)


def _choose(choice: Choice) -> None:
    ranking = choice.ranking(partial(_score, choice))
    likely = [(score, profile) for score, profile in ranking if score >= _LEAST]
    if not likely and "name" not in choice.exact.values():
        likely = [(s, p) for s, p in ranking if _header_score(p) >= 1 and p.like("text") >= 0.3][:2]
    ranking = likely
    ranked = [profile for _, profile in ranking]
    if not ranked:
        # An odd name column is still better than none.
        for profile in choice.free:
            if choice.is_exact(profile, "name"):
                choice.take(profile, "name")
        return
    name = ranked[0]
    is_close = len(ranking) > 1 and ranking[0][0] - ranking[1][0] < _CLEAR_LEAD
    if choice.preset == "chains" and (business := _business_of(choice, name, ranked[1:])):
        if not choice.of("branch"):
            choice.take(name, "branch")
        name, is_close = business, True
    choice.take(name, "name")
    others = [profile for profile in ranked if profile is not name]
    if choice.preset == "chains" and not choice.of("legal_name"):
        for stand_in in [p for p in others if _can_stand_in(p, name)][:2]:
            choice.take(stand_in, "legal_name")
    choice.runner_up = others[0].header if others else None
    is_headed = choice.is_exact(name, "name") or is_about_payee(name)
    choice.is_name_guessed = _header_score(name) < _CLEAR_HEADER and not is_headed
    if is_close or not is_headed:
        choice.note_guess(name, "name", others[0] if others else None)


def _header_score(profile: Profile) -> float:
    says = profile.says
    is_named = says("name", "title")
    if says("trading"):
        score = 7.5
    elif says("owner"):
        score = 1.5
    elif says("branch"):
        score = 3.5
    elif says("provider") and not says("legal"):
        score = 4.5 if is_named else 4.25
    elif says("legal", "brand", "affiliation"):
        score = 4 + 0.5 * is_named
    elif says("business"):
        score = 6 if is_named else 4.5 - 2 * says(UNKNOWN)
    elif says("site", "location"):
        score = 5 if is_named else 2
    elif is_named:
        score = (5.5 if says("name") else 4) - 1.5 * says(UNKNOWN)
    else:
        score = 1
    return (
        score
        - 5 * says(*OF_SOMETHING_ELSE)
        - 3 * (says("contact") and not says("business", "legal"))
        - 2.5 * says("variant")
        - 1.5 * says("code")
        - 1.5 * (says("description") and score > 1)
        - says(LATER_LINE) * (score > 1)
        - 0.25 * (says(UNKNOWN) and score > 4)
    )


def _score(choice: Choice, profile: Profile) -> float:
    is_exact = choice.is_exact(profile, "name")
    score = _header_score(profile)
    if is_exact:
        score = max(score, _CLEAR_HEADER) + (9 if choice.preset == "organisations" else 0.25)
    elif choice.preset == "organisations":
        score += 5 * profile.says("affiliation") + 3 * profile.says("legal")
    if choice.preset == "companies":
        score += payee_points(profile)
    if not profile.cells:
        return score
    # Names hold numbers and streets too, so a clear header needs only some plain text.
    is_clear = score >= _CLEAR_HEADER
    wording = profile.like("text", "street", "prose") if is_clear else profile.like("text")
    if choice.preset == "organisations":
        wording = profile.like("text", "street", "prose")
    if wording < 0.3:
        return 0
    # Rows may repeat a site, and then a name can vary no more than the address does.
    utmost = max((place.variety for place in choice.of("address", "latitude")), default=1) or 1
    variety = min(1, 2 * profile.variety / utmost, len(profile.values) / min(len(profile.cells), 5))
    if is_clear and profile.says("trading"):
        variety = 1  # a few brands may have all the shops
    trades = min(1, 5 * profile.share(lambda cell: has_word(words(cell), "business")))
    score += variety * (2 + trades * (0.5 if is_clear else 1.5))
    # A trading name is given only where it differs from the legal one.
    is_partial = (profile.says("trading") and profile.filled >= 0.1) or (
        profile.hints == {"business", "name"} and profile.filled >= 0.3
    )
    score -= (1 if is_partial else 5) * (1 - profile.filled)
    if not is_clear:
        score -= 3 * max(0, 0.8 - wording)
        score -= 3 * profile.share(lambda cell: _kind_of_label(cell, "", "") == "place")
        score -= 2 * profile.share(lambda cell: len(cell) < 3 and cell.isascii())
        score -= 2 * profile.share(lambda cell: len(cell) > 70) * (choice.preset == "chains")
    if not is_clear or profile.says(UNKNOWN):
        score -= 2 * max(0, locality(choice, profile))
    return score


def _can_stand_in(profile: Profile, name: Profile) -> bool:
    is_whole = _header_score(profile) >= 4 and not profile.says("branch", "site", "location")
    if profile.says(UNKNOWN) and not profile.says("name"):
        return False
    if name.says("trading") or (name.says("business") and 0 < name.filled < 0.8):
        return is_whole
    return is_whole and profile.says("legal", "trading") and not profile.says(UNKNOWN, "brand")


def _business_of(choice: Choice, label: Profile, others: list[Profile]) -> Profile | None:
    """The column that names the business, if `label` only tells its branches apart."""
    if label.says("trading"):
        return None
    places = choice.of("city", "address", "region", "location")
    for business in others:
        if _header_score(business) < _CLEAR_HEADER or business.filled < 0.8:
            continue
        if business.says("site", "branch", "location"):
            continue
        if label.hints == {"name"} and business.hints <= {"name", "title", UNKNOWN}:
            continue  # the name of who knows what, beside a plain "name"
        rows = [
            (cell, whole, " ".join(spot))
            for cell, whole, *spot in zip(
                label.cells, business.cells, *(p.cells for p in places), strict=True
            )
            if cell and whole
        ]
        kinds = Counter(_kind_of_label(*row) for row in rows)
        is_headed = label.says("branch") or (business.says("brand") and business.variety < 0.2)
        if kinds["named"] < 0.3 * len(rows) and kinds["place"] >= (0.1 if is_headed else 0.3) * len(
            rows
        ):
            return business
    return None


def _kind_of_label(label: str, business: str, place: str) -> str:
    own, whole = words(label), words(business)
    if whole and (whole[0] if whole[0].isascii() else whole[0][:2]) in "".join(own):
        return "named"
    near = set(words(place))
    if all(word in near or word.isdigit() or has_word([word], "branch") for word in own):
        return "place"
    is_local = _BRANCH_ENDING.search(label) and label[:2] in place
    return "place" if is_local else "other"


def _branch(profile: Profile) -> float:
    if profile.says(*OF_SOMETHING_ELSE, "code", "variant"):
        return 0
    is_office = (
        profile.says("site") and profile.share(lambda c: has_word(words(c), "branch")) >= 0.3
    )
    if not (profile.says("branch") or (is_office and profile.says("name"))):
        return 0
    fits = not profile.cells or profile.like("text", "street") >= 0.6
    return fits * (1 + profile.filled + profile.says("name") - profile.says(UNKNOWN))
