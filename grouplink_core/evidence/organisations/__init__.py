"""The candidates and signals of the preset `organisations`, with its part of the model."""

from grouplink_core.evidence.chances.weighing import Weighing

ORGANISATIONS = Weighing(
    "organisation",
    "organisations/organisation_signals.sql",
    ("organisation",),
    "SELECT organisation AS candidate, rec, rec::UBIGINT AS child FROM affiliated",
)
OPENINGS = Weighing(
    "organisation_opening",
    "organisations/opening_signals.sql",
    ("organisation opening",),
    "SELECT candidate, rec, child FROM opening_carriers",
)
COLLEAGUES = Weighing(
    "colleague",
    "organisations/domain_signals.sql",
    ("organisation domain",),
    "SELECT candidate, rec, rec::UBIGINT AS child FROM colleagues",
)

WEIGHING: tuple[str | Weighing, ...] = (
    "candidates/values.sql",
    "candidates/listings.sql",
    "candidates/domains.sql",
    "candidates/strays.sql",
    "candidates/namesakes.sql",
    "organisations/tenants.sql",
    "candidates/main_sites.sql",
    # From the parts of each line to one organisation.
    "organisations/mentions.sql",
    "organisations/names.sql",
    "organisations/campuses.sql",
    "organisations/acronyms.sql",
    "organisations/carriers.sql",
    ORGANISATIONS,
    OPENINGS,
    COLLEAGUES,
    # Switchboards and other values.
    "candidates/leading_names.sql",
    "candidates/agreeing_names.sql",
    "candidates/shared_values.sql",
)
TIES = "organisations/ties.sql"
EXPLAINED = (ORGANISATIONS, OPENINGS, COLLEAGUES)
