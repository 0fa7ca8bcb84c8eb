"""What each preset calls things, in explanations and in the report."""

from dataclasses import dataclass

from grouplink_core.config import Preset


@dataclass(frozen=True)
class Nouns:
    group: str
    groups: str
    counted: str
    """What a group's size is given in."""
    member: str
    """What is linked and moved as one: the rows of a site, or of a company's one name."""


NOUNS: dict[Preset, Nouns] = {
    "chains": Nouns("group", "groups", "site", "site"),
    "organisations": Nouns("group", "groups", "record", "record"),
    "companies": Nouns("company", "companies", "row", "name"),
}


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
