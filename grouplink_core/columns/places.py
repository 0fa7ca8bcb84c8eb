"""Choosing the address, the postcode, the town, the region and the country."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial

from grouplink_core.columns.choice import CONTACT_HINTS, COORDINATE_HINTS, PLACE_HINTS, Choice
from grouplink_core.columns.looks import (
    HOUSE_NUMBER,
    PLAIN_POSTCODE,
    POSTCODE,
    has_word,
    is_numbered,
    is_street,
)
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.words import LATER_LINE, UNKNOWN, words

_NAMING = ("name", "trading", "title", "brand")
_NO_PLACE = (*CONTACT_HINTS, *COORDINATE_HINTS, "category", "type", "person")
_TOWN_ENDING = re.compile(r"\w{1,10}[市区區町村시군구]$")
_REGION_ENDING = re.compile(r"\w{1,6}(?:[都道府県省도]|특별시|광역시)$")
_FIVE_DIGITS = re.compile(r"\d{5}(?:-\d{4})?$")
_SHORT_POSTCODE = re.compile(r"\d{4,6}(?:-\d{4})?$")
_LOCAL = 0.25
"""The locality of a town among neighbours that are far apart. Names and trades stay well below."""
_ENOUGH_PAIRS = 16
_DIRECTIONS = {"n", "s", "e", "w", "ne", "nw", "se", "sw"}


def choose_places(choice: Choice) -> None:
    """The columns that their headers or their own values give away."""
    if main := choice.take_best("address", partial(_address, choice)):
        _complete_address(choice, main)
    choice.take_best("postcode", partial(_postcode, choice))
    choice.take_best("country", partial(_country, choice))
    choice.take_best("location", partial(_location, choice))
    choice.take_best("city", partial(_city, choice))
    choice.take_best("region", partial(_region, choice))
    choice.take_best("city", partial(_district, choice))


def choose_unnamed_places(choice: Choice) -> None:
    """Once the name is settled, short text that keeps to its place is the town or the region."""
    anchors = choice.of("address", "postcode", "region")
    is_headless = bool(choice.of("address", "postcode")) and all(
        anchor.is_mute for anchor in anchors
    )
    unnamed = [p for p in choice.free if _is_unnamed(p) and p.filled >= 0.5 and _is_place_name(p)]
    local = [profile for profile in unnamed if locality(choice, profile) >= _LOCAL]
    if is_headless and not local:
        local = [profile for profile in unnamed if choice.gap(profile, anchors) == 1]
    if is_headless:  # a town and its region stand side by side
        local += [profile for profile in unnamed if choice.gap(profile, local) == 1]
    choice.take_best("city", lambda p: (p in local) * (1 + p.variety), is_guess=True)
    towns = sum(len(town.values) for town in choice.of("city") if _is_unnamed(town))
    larger = [profile for profile in local if 1 < len(profile.values) <= 0.6 * towns]
    choice.take_best("region", lambda p: (p in larger) * (2 - p.variety), is_guess=True)
    # A "location" beside a region may be anything, such as the corner of a building.
    for location in choice.of("location"):
        is_vague = choice.of("region") and 0 != locality(choice, location) < _LOCAL
        if is_vague and location.header not in choice.configured:
            del choice.meanings[location.header]
            choice.note_overruled(location, "location", "neighbours differ in it")


def locality(choice: Choice, profile: Profile) -> float:
    """How far beyond chance rows that lie near each other agree in a column, up to 1.

    It is 0 if the sample cannot tell.
    """
    chance = sum((count / profile.values.total()) ** 2 for count in profile.values.values())
    # The rows of one site agree in everything, so each address counts once.
    numbers = [str(number) for number in range(len(profile.cells))]
    sites = next((address.cells for address in choice.of("address")), numbers)
    for spots in _neighbourhoods(choice):
        near: dict[str, set[tuple[str, str]]] = defaultdict(set)
        for cell, site, spot in zip(profile.cells, sites, spots, strict=True):
            if cell and spot:
                near[spot].add((site, cell))
        tallies = [Counter(cell for _, cell in rows) for rows in near.values()]
        pairs = sum(tally.total() * (tally.total() - 1) for tally in tallies)
        agreeing = sum(count * (count - 1) for tally in tallies for count in tally.values())
        if pairs >= _ENOUGH_PAIRS and chance < 0.95:
            return (agreeing / pairs - chance) / (1 - chance)
    return 0


def _neighbourhoods(choice: Choice) -> Iterator[list[str]]:
    """Ways to say roughly where each row is, the finest first."""
    if coordinates := choice.of("latitude", "longitude") or choice.of("point"):
        spots = [" ".join(row).strip() for row in zip(*(p.cells for p in coordinates), strict=True)]
        for digits in (r"(?<=\d[.,]\d)\d+", r"(?<=\d)[.,]\d+"):
            yield [re.sub(digits, "", spot) for spot in spots]
    for postcodes in choice.of("postcode")[:1]:
        for cut in (1, 2, 3):
            yield [cell.split("-")[0][:-cut] for cell in postcodes.cells]


def _is_unnamed(profile: Profile) -> bool:
    return profile.is_mute or profile.hints == {"name", UNKNOWN}


def _standing(choice: Choice, profile: Profile) -> float:
    """Of two columns of a kind, the listing's own comes before its owner's or its letterbox's."""
    return (
        3 * profile.filled
        - 2 * profile.says("mailing")
        - 1.5 * profile.says("legal", "owner")
        - 0.75 * profile.says("building", "code")
        + 0.75 * profile.says("branch", "site", "location")
        - 1.5 * profile.says("variant")
        - 2.5 * profile.says("other")
        - 0.5 * profile.says(UNKNOWN)
        - 0.75 * profile.says(LATER_LINE)
        - 3 * choice.is_exact(profile, "name")
    )


def _address(choice: Choice, profile: Profile) -> float:
    if choice.is_exact(profile, "name") or (profile.cells and not profile.values):
        return 0
    if profile.cells and profile.like("text", "street", "prose") < 0.5:
        return 0
    if not profile.says("address", "street") and profile.says(*_NAMING, "description", "other"):
        return 0
    streets = profile.share(lambda cell: is_street(cell) or is_numbered(cell))
    fit = 3 * streets + min(1, 2 * profile.variety) + _standing(choice, profile)
    if profile.says("address", "street"):
        is_other_part = profile.says(*PLACE_HINTS, *_NO_PLACE, "house")
        if is_other_part and profile.like("street") < 0.6:
            return 0
        is_both = profile.says("address") and profile.says("street")
        return 4 + fit + 0.5 * (is_both or choice.is_exact(profile, "address"))
    if profile.says("location", "site", "business", "point") and profile.like("street") >= 0.5:
        return 1 + fit
    # What a payment was for is often words and a number too.
    is_numbered_street = profile.is_mute and streets >= 0.7 and choice.preset != "companies"
    is_plain = profile.like("street") >= 0.5 or is_numbered_street
    is_varied = profile.variety >= 0.1 or len(profile.values) >= 10
    if not (is_plain and is_varied) or profile.says(*_NO_PLACE):
        return 0
    return fit - 2 * profile.share(lambda cell: has_word(words(cell), "business"))


def _complete_address(choice: Choice, main: Profile) -> None:
    """Add the house number, the kind of street, and other lines that hold the street."""
    stem = _without_line_number(main.header)
    place = choice.profiles.index(main)
    for profile in choice.free:
        gap = choice.gap(profile, choice.of("address"))
        if _without_line_number(profile.header) == stem and not main.is_mute:
            is_first = main.says(LATER_LINE) and not profile.says(LATER_LINE)
            is_part = profile.values and (
                is_first or profile.filled * profile.share(is_street) >= 0.1
            )
        else:
            is_part = (
                gap == 1
                and (
                    choice.profiles.index(profile) < place
                    or not profile.says(UNKNOWN)
                    or main.is_mute
                )
                and not profile.says("variant", *PLACE_HINTS)
                and profile.share(_is_kind_of_street) >= 0.7
            )
        if is_part:
            choice.take(profile, "address")

    def house(profile: Profile) -> float:
        gap = choice.gap(profile, choice.of("address"))
        if profile.says("house"):
            fit = 8 + _standing(choice, profile) - gap / 10
        elif profile.header in choice.exact or profile.says("name", *PLACE_HINTS):
            return 0
        elif profile.hints <= {"code", "building", "street", "address"} and profile.hints:
            fit = 3 - gap
        else:
            fit = profile.is_mute and main.is_mute and gap == 1
        # A count of the rows, or a postcode, is a short number too.
        is_other = profile.share(_FIVE_DIGITS.match) > 0.8 or (
            profile.variety == 1 and len(profile.values) > 50
        )
        is_house = profile.share(HOUSE_NUMBER.match) >= 0.6
        return fit if is_house and (profile.says("house") or not is_other) else 0

    if main.share(is_numbered) < 0.6:
        for _, number in choice.ranking(house)[:1]:
            choice.take(number, "address")


def _without_line_number(header: str) -> list[str]:
    return [w for w in words(header) if not w.isdigit() and w not in ("one", "two", "three")]


def _is_kind_of_street(cell: str) -> bool:
    found = words(cell)
    return len(found) == 1 and (has_word(found, "street") or found[0] in _DIRECTIONS)


def _postcode(choice: Choice, profile: Profile) -> float:
    if profile.says("postcode"):
        fits = not profile.cells or profile.share(POSTCODE.match) >= 0.5
        return fits * (6 + _standing(choice, profile) - profile.says("city", "county", "district"))
    if profile.says(*CONTACT_HINTS, "other") or profile.header in choice.exact:
        return 0
    if profile.share(PLAIN_POSTCODE.match) >= 0.8 and (profile.is_mute or profile.says("address")):
        return 2 + profile.filled
    anchors = choice.of("address")
    if (
        profile.is_mute
        and anchors
        and anchors[0].is_mute
        and profile.share(_SHORT_POSTCODE.match) > 0.8
    ):
        is_after = choice.profiles.index(profile) > choice.profiles.index(anchors[0])
        return is_after * (1 - choice.gap(profile, anchors) / 8)
    return 0


def _country(choice: Choice, profile: Profile) -> float:
    # In some languages a country and a province go by one word.
    if (
        profile.says("region")
        and len(profile.values) > 2
        and profile.share(lambda c: len(c) > 3) > 0.5
    ):
        return 0
    if choice.is_exact(profile, "country"):
        return 9 if not profile.values or profile.like("text", "flag") >= 0.5 else 0
    if not profile.says("country") or profile.says(*_NO_PLACE, "other", "region", "city", UNKNOWN):
        return 0
    return (profile.like("text") >= 0.8) * (3 + _standing(choice, profile))


def _location(choice: Choice, profile: Profile) -> float:
    """A column that is called just that, and holds places of any size."""
    is_called = choice.is_exact(profile, "location") and profile.says("location")
    return is_called and (not profile.cells or profile.like("text", "flag", "code") >= 0.5)


def _is_place_name(profile: Profile) -> bool:
    def fits(cell: str) -> bool:
        return 2 < len(cell) <= 30 and cell.count(" ") < 3 and not any(map(str.isdigit, cell))

    return profile.like("text") >= 0.9 and profile.share(fits) >= 0.9


def _names_a_place(choice: Choice, profile: Profile) -> bool:
    """With no rows at all, headers are all there is to go by."""
    return (
        (not profile.cells or profile.like("text", "street", "flag") >= 0.6)
        and not profile.says(*_NO_PLACE, "trading", "street")
        and not choice.is_exact(profile, "name")
        and not (
            profile.says("name") and profile.says("business", "branch") and profile.variety > 0.9
        )
    )


def _city(choice: Choice, profile: Profile) -> float:
    if not _names_a_place(choice, profile) or profile.like("flag") >= 0.5:
        return 0
    if profile.says("city"):
        return 4 + _standing(choice, profile) - profile.says("district", "region", "code")
    return _is_unnamed(profile) and profile.share(_TOWN_ENDING.match) >= 0.8


def _district(choice: Choice, profile: Profile) -> float:
    """A town's own file names only its districts."""
    if not profile.says("district") or profile.says("other") or not _names_a_place(choice, profile):
        return 0
    is_doubtful = profile.says(UNKNOWN) and not profile.share(_TOWN_ENDING.match)
    if is_doubtful and not (choice.of("address") or locality(choice, profile) >= _LOCAL):
        return 0
    return 4 + _standing(choice, profile) - profile.variety


def _region(choice: Choice, profile: Profile) -> float:
    """A state or a province, or failing that the largest area that is named."""
    if not _names_a_place(choice, profile) or profile.share(_is_yes_or_no) >= 0.9:
        return 0
    standing = _standing(choice, profile)
    codes = profile.share(lambda cell: cell.isupper() and has_word([cell.lower()], "region"))
    if codes >= 0.9 and profile.says("region"):
        return 9 + standing
    if profile.says("region") and not profile.says("other"):
        # "State" and its kin also mean whether a shop is open.
        is_status = profile.share(lambda cell: has_word(words(cell), "status")) >= 0.5
        return 0 if is_status else 8 + standing - 2 * profile.says("county", "district")
    if profile.says("county") and not profile.says("other"):
        return 4 + standing
    if not _is_unnamed(profile):
        towns = choice.of("city")
        is_larger = bool(towns) and 1 < len(profile.values) < len(towns[0].values) / 2
        return (is_larger and profile.says("district") and not profile.says("other")) * (
            1 + standing
        )
    is_near = choice.gap(profile, choice.of("address", "postcode", "city")) <= 4
    is_coded = codes >= 0.9 and (is_near or len(profile.values) >= 10)
    return 5 * (is_coded or profile.share(_REGION_ENDING.match) >= 0.8)


def _is_yes_or_no(cell: str) -> bool:
    return has_word([cell.lower()], "flag")
