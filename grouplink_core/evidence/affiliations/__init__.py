"""The candidates of the preset `organisations`: from the parts of each line to one organisation."""

from grouplink_core.evidence.model.weighing import Weighing

ORGANISATIONS = Weighing(
    "organisation",
    "affiliations/organisation_chances",
    ("organisation",),
    "SELECT organisation AS candidate, rec, rec::UBIGINT AS child FROM affiliated",
)
PREFIXES = Weighing(
    "organisation_prefix",
    "affiliations/prefix_chances",
    ("organisation prefix",),
    "SELECT candidate, rec, child FROM prefix_carriers",
)
COLLEAGUES = Weighing(
    "colleague",
    "affiliations/domain_chances",
    ("organisation domain",),
    "SELECT candidate, rec, rec::UBIGINT AS child FROM colleagues",
)

STEPS: tuple[str | Weighing, ...] = (
    "affiliations/mentions.sql",
    "affiliations/names.sql",
    "affiliations/campuses.sql",
    "affiliations/acronyms.sql",
    "affiliations/carriers.sql",
    ORGANISATIONS,
    PREFIXES,
    COLLEAGUES,
)
