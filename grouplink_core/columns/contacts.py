"""Choosing the phones, websites and e-mail addresses. There may be several of each."""

import re
from collections import Counter

from grouplink_core.columns.choice import OF_SOMETHING_ELSE, Choice
from grouplink_core.columns.looks import MAP_OR_PICTURE, PLAIN_POSTCODE, Look
from grouplink_core.columns.sample import Profile
from grouplink_core.config import Meaning

_SEVERAL_DIGITS = re.compile(r"(?:\D{0,3}\d){6}")
_DOTTED = re.compile(r"\w\.[^\W\d]{2}")
_HOST = re.compile(r"(?:\w+://)?(?:www\.)?([^/?#]*)")
_WRITTEN_PHONE = re.compile(
    r"\+\d{9}|\+\d+\W|\(\d{2,5}\)|0\d{1,4}[ -]\d|\d{3}[-. /]\d{3}[-. ]\d{4}$|0[1-9]\d{8,9}$"
)
_PLAIN_WORDS = re.compile(r"[^\W\d]{3}[^\d.@]*$")
_PLAIN_LOOKS: set[Look] = {"date", "point", "email", "url", "phone"}
_LOOKS: dict[Meaning | None, set[Look]] = {
    "phone": {"phone"},
    "fax": {"phone"},
    "url": {"url"},
    "email": {"email", "url"},
}
_ENOUGH_TO_OVERRULE = 5
"""Fewer different values than this may be slips or placeholders, and the header stands."""


def leave_out_outsiders(choice: Choice) -> None:
    """An inspector's or an agent's details are not the row's own, unless the rows are agents."""
    naming = [p for p in choice.free if p.says("name", "trading", "business", "legal", "provider")]
    if any(not p.says("outsider", *OF_SOMETHING_ELSE) for p in choice.of("name") or naming):
        choice.meanings.update({p.header: "none" for p in choice.free if p.says("outsider")})


def choose_contacts(choice: Choice) -> None:
    for profile in choice.free:
        exact = choice.exact.get(profile.header)
        meaning = None if exact == "name" else _meaning(profile, exact)
        if meaning:
            choice.take(profile, meaning)
            if profile.is_mute and meaning != exact:
                choice.note_guess(profile, meaning)
        elif exact and exact in _LOOKS:
            choice.note_overruled(profile, exact, "its values are something else")


def _meaning(profile: Profile, exact: Meaning | None) -> Meaning | None:
    if profile.share(MAP_OR_PICTURE.search) >= 0.5:
        return None
    if exact in _LOOKS:
        if len(profile.values) < _ENOUGH_TO_OVERRULE:
            return exact
        others = _PLAIN_LOOKS - _LOOKS[exact]
        if max(profile.like(*others), profile.share(_PLAIN_WORDS.match)) < 0.9:
            return exact
    if profile.says("brand"):  # a list of brands has filled it in, and not the listing
        return None
    # The inspector's phone and the source's site are shared by strangers.
    if profile.says("other") or not profile.values:
        return None
    is_contact = profile.hints - {"code"} == {"contact"}
    is_numeric = profile.like("phone", "integer", "street", "code") >= 0.5
    if (profile.says("phone", "fax") or is_contact) and is_numeric:
        if profile.share(_SEVERAL_DIGITS.search) < 0.5 or (
            is_contact and profile.like("code") > 0.5
        ):
            return None
        return "fax" if profile.says("fax") and not profile.says("phone") else "phone"
    is_varied = profile.variety >= 0.2
    if profile.like("email") >= (0.3 if profile.says("email") else 0.7):
        return "email" if is_varied or profile.says("email") else None
    if profile.says("url") and profile.share(_DOTTED.search) >= 0.5:
        # A page for each row on one site is the publisher's, unless the header calls it a website.
        return "url" if _main_host(profile) < 0.9 or not profile.says("unknown") else None
    if profile.like("url") >= 0.7 and not profile.says("name"):
        return "url" if _main_host(profile) < 0.5 else None
    if (profile.is_mute or exact) and is_varied and profile.share(_is_written_as_phone) >= 0.7:
        return "phone" if profile.like("phone", "integer") >= 0.7 else None
    return None


def _is_written_as_phone(cell: str) -> bool:
    return bool(_WRITTEN_PHONE.match(cell)) and not PLAIN_POSTCODE.match(cell)


def _main_host(profile: Profile) -> float:
    """The share of the cells that lead to the most usual host."""
    hosts = Counter(_HOST.findall(cell.lower())[0] for cell in profile.values.elements())
    return max(hosts.values()) / hosts.total()
