"""The order in which meanings are given out, and whether rows are shops, payments or people."""

from difflib import get_close_matches

from grouplink_core.columns.categories import choose_categories
from grouplink_core.columns.choice import Choice
from grouplink_core.columns.contacts import choose_contacts, leave_out_outsiders
from grouplink_core.columns.coordinates import choose_coordinates, choose_point_in_text
from grouplink_core.columns.exact import by_headers
from grouplink_core.columns.headers import header_key, recognise
from grouplink_core.columns.looks import has_word
from grouplink_core.columns.names import choose_name
from grouplink_core.columns.payments import are_payments, leave_out_buyer
from grouplink_core.columns.places import choose_places, choose_unnamed_places
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.wording import flag, listed
from grouplink_core.columns.words import words
from grouplink_core.config import Config, Meaning, Preset
from grouplink_core.errors import GrouplinkError


def detect(origin: str, profiles: list[Profile], config: Config) -> Choice:
    """What the user says stands. Then the plainest looks go first, and the name is what is left."""
    headers = [profile.header for profile in profiles]
    configured = configured_columns(origin, headers, config)
    usual, exact = by_headers(headers, configured, config.preset)
    said = [profile for profile in profiles if configured.get(profile.header) != "none"]
    preset = config.preset or _preset(usual, said, is_named="name" in configured.values())
    if preset != usual:
        _, exact = by_headers(headers, configured, preset)
    choice = Choice(profiles, preset, exact, configured, meanings=dict(configured))
    choice.meanings.update({header: "id" for header in exact if exact[header] == "id"})
    if preset == "organisations":  # an affiliation often ends in an address
        choose_name(choice)
    else:
        leave_out_outsiders(choice)
    if preset == "companies":
        leave_out_buyer(choice)
    choose_coordinates(choice)
    choose_contacts(choice)
    choose_places(choice)
    choose_point_in_text(choice)
    if preset != "organisations":
        choose_name(choice)
    choose_categories(choice)
    choose_unnamed_places(choice)
    if not choice.of("name"):
        likeliest = max(choice.free or profiles, key=lambda p: p.like("text"), default=None)
        raise GrouplinkError(
            f"{origin}: no column reads like the name of a business. The columns are "
            f"{listed(headers)}.\nIf one of them is the name, say so, as in "
            f"{flag(likeliest.header if likeliest else 'HEADER', 'name')}, or under `columns` "
            "in the configuration."
        )
    if not config.preset and preset == "chains" and not _describes_shops(choice):
        choice.preset = "companies"
    return choice


def _describes_shops(choice: Choice) -> bool:
    [name] = choice.of("name")
    of_any_company = {"id", "name", "legal_name", "company_id", "country", "none"}
    is_shops_name = name.says("trading", "branch", "business", "site", "location")
    return is_shops_name or not of_any_company.issuperset(choice.meanings.values())


def _preset(usual: Preset, profiles: list[Profile], *, is_named: bool) -> Preset:
    """Correct what the whole headers say, where there is more to go by."""
    worded = [p for p in profiles if not p.cells or p.like("text", "street", "prose") >= 0.5]
    kinds = {kind for profile in worded for kind in recognise(profile.header)}
    is_affiliated = any(p.says("affiliation") for p in worded)
    has_people = "person" in kinds or "name" in kinds or any(p.says("email") for p in profiles)
    if are_payments(profiles) and not (usual == "organisations" and has_people):
        return "companies"
    has_shops = any(
        (p.says("trading", "branch") or (p.says("business") and p.says("name")))
        and not recognise(p.header).keys() & {"affiliation", "person"}
        for p in worded
    )
    # People are seldom put on a map, and an affiliation beside a name may be a shop's network.
    is_mapped = any(p.says("latitude", "point") for p in profiles)
    if has_shops or (is_mapped and kinds & {"name", "company", "title"}):
        return "chains"
    if usual == "organisations":
        if not kinds & {"affiliation", "company"} and "name" in kinds:
            return "chains" if all(p.values for p in profiles if p.says("affiliation")) else usual
        # Banks and schools are "institutions" too, and a register of them says where each is.
        is_placed = is_mapped or any(p.says("postcode") for p in profiles)
        is_personal = is_affiliated or bool(kinds & {"person", "name"})
        return "chains" if is_placed and not is_personal else usual
    if is_named or any(p.says("category") for p in profiles):
        return usual
    varied = [profile for profile in worded if profile.variety > 0.1]
    is_alone = len(varied) == 1 and varied[0].share(_is_affiliation) >= 0.4
    return "organisations" if is_affiliated or is_alone else usual


def _is_affiliation(cell: str) -> bool:
    return "," in cell and has_word(words(cell), "institution")


def configured_columns(origin: str, headers: list[str], config: Config) -> dict[str, Meaning]:
    """`columns` by the input's own headers. Of several names, the later stand in for the first."""
    meanings: dict[str, Meaning] = {}
    for given, meaning in config.columns.items():
        alike = [header for header in headers if header_key(header) == header_key(given)]
        if given in headers or len(alike) == 1:
            is_later = meaning == "name" and "name" in meanings.values()
            meanings[given if given in headers else alike[0]] = (
                "legal_name" if is_later else meaning
            )
        elif meaning != "none":
            close = alike or get_close_matches(given, headers, n=1)
            raise GrouplinkError(
                f"{origin} has no column {given!r} with plain values, which --column or "
                f"`columns` in the configuration names. The columns are {listed(headers)}.\n"
                + (f"Did you mean {close[0]!r}?" if close else "Correct or remove that setting.")
            )
    for single in ("id", "latitude", "longitude", "point"):
        if len(found := [header for header in meanings if meanings[header] == single]) > 1:
            raise GrouplinkError(
                f"--column or `columns` in the configuration makes each of {listed(found)} the "
                f"{single}. Keep one of them."
            )
    return meanings
