"""The choice of columns while it is being made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from grouplink_core.columns.sample import Profile
from grouplink_core.columns.wording import flag
from grouplink_core.config import Meaning, Preset
from grouplink_core.layout import Form

Score = Callable[[Profile], float]
"""How well a column fits a meaning. It does not fit at all unless this is above zero."""

PLACE_HINTS = ("city", "district", "county", "region", "postcode", "country")
CONTACT_HINTS = ("phone", "fax", "url", "email")
COORDINATE_HINTS = ("latitude", "longitude", "x", "y", "point")
OF_SOMETHING_ELSE = (
    *PLACE_HINTS, *CONTACT_HINTS, *COORDINATE_HINTS, "person", "address", "street", "house",
    "building", "category", "type", "other", "mailing",
)  # fmt: skip
"""A header with one of these is not that of a business's name."""
_CLOSE = 0.75
"""A runner-up with this share of the winner's score is worth a mention."""


@dataclass
class Choice:
    profiles: list[Profile]
    preset: Preset
    exact: dict[str, Meaning]
    """What the whole headers alone would give."""
    configured: dict[str, Meaning]
    meanings: dict[str, Meaning] = field(default_factory=dict)
    """Of several columns with one meaning, the main one is first."""
    forms: dict[str, Form] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_name_guessed: bool = False
    runner_up: str | None = None
    """The next best column for the name."""

    @property
    def free(self) -> list[Profile]:
        return [profile for profile in self.profiles if profile.header not in self.meanings]

    def of(self, *meanings: Meaning) -> list[Profile]:
        by_header = {profile.header: profile for profile in self.profiles}
        return [by_header[h] for h, meaning in self.meanings.items() if meaning in meanings]

    def is_exact(self, profile: Profile, meaning: Meaning) -> bool:
        return self.exact.get(profile.header) == meaning

    def gap(self, one: Profile, others: Iterable[Profile]) -> int:
        """How many columns apart one is from the nearest of some others."""
        place = self.profiles.index
        return min((abs(place(one) - place(other)) for other in others), default=len(self.profiles))

    def ranking(self, score: Score) -> list[tuple[float, Profile]]:
        """The free columns that fit, best first.

        Scores are rounded, so that a few rows more or less leave near ties to the columns' order.
        """
        scored = [(score(profile), profile) for profile in self.free]
        return sorted(((s, p) for s, p in scored if s > 0), key=lambda pair: -round(4 * pair[0]))

    def take(self, profile: Profile, meaning: Meaning) -> None:
        self.meanings[profile.header] = meaning

    def take_best(
        self, meaning: Meaning, score: Score, *, is_guess: bool = False
    ) -> Profile | None:
        """Give a meaning to the column that fits it best, unless one has it already."""
        if self.of(meaning) or not (ranking := self.ranking(score)):
            return None
        best, winner = ranking[0]
        rivals = [profile for fit, profile in ranking[1:2] if fit >= _CLOSE * best]
        self.take(winner, meaning)
        if is_guess or winner.is_mute:
            self.note_guess(winner, meaning, rivals[0] if rivals else None)
        return winner

    def note_guess(self, profile: Profile, meaning: Meaning, rival: Profile | None = None) -> None:
        if rival:
            change = f"The runner-up is {rival.header!r}: {flag(rival.header, meaning)} takes it."
        elif meaning == "name":
            change = "No other column reads like one: --column HEADER=name takes another."
        else:
            change = f"{flag(profile.header, 'none')} leaves it out."
        self.notes.append(f"A guess: {profile.header!r} is the {meaning}. {change}")

    def note_overruled(self, profile: Profile, meaning: Meaning, why: str) -> None:
        self.notes.append(
            f"{profile.header!r} is not taken for the {meaning}, as {why}. "
            f"{flag(profile.header, meaning)} takes it."
        )
