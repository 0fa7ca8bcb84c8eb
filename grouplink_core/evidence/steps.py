"""The files that each preset runs, in order."""

from typing import NamedTuple

from grouplink_core.config import Preset
from grouplink_core.evidence import affiliations, spellings
from grouplink_core.evidence.model.weighing import Weighing

Step = str | Weighing
"""A SQL file, or one whose facts the model weighs."""

_EACH_ITS_OWN = "SELECT candidate, rec, rec::UBIGINT AS child FROM "
_BY_CHILD = "SELECT candidate, rec, child FROM "

DOMAINS = Weighing(
    "domain", "domains/domain_chances", ("domain",), _EACH_ITS_OWN + "domain_carriers"
)
DOMAIN_CARRIERS = Weighing(
    "domain_carrier", "domains/carrier_chances", ("domain carrier",), DOMAINS.carriers, ("domain",)
)
NAMES = Weighing(
    "name",
    "names/name_chances",
    ("name", "everyday name", "prefix", "everyday prefix"),
    _BY_CHILD + "name_carriers",
)
LOCAL_NAMES = Weighing(
    "local",
    "names/local_chances",
    ("local name", "local prefix"),
    _BY_CHILD + "local_carriers",
    after=("name",),
    asked_between=(None, "sure"),
)
NAME_CARRIERS = Weighing(
    "name_carrier",
    "names/carrier_chances",
    ("name carrier", "prefix carrier", "inner carrier"),
    _BY_CHILD + "company",
    after=("name", "local"),
    asked_between=("possible", None),
)
KNOWN_BRANDS = Weighing(
    "brand",
    "brands/chances",
    ("known brand", "known everyday brand", "known domain"),
    _EACH_ITS_OWN + "brand_chances WHERE refusal IS NULL",
)
PHONES = Weighing(
    "phone_carrier", "phones/carrier_chances", ("phone carrier",), _EACH_ITS_OWN + "value_carriers"
)

_RECORDS = ("records/values.sql", "records/listings.sql")
_WEBSITES = ("domains/candidates.sql", "domains/strays.sql", "domains/namesakes.sql")
_SHARED_VALUES = ("phones/leading_names.sql", "phones/agreeing_names.sql", "phones/candidates.sql")
_VERDICTS = ("verdicts/contradictions.sql", "verdicts/wrong_values.sql", "verdicts/verdicts.sql")


class Steps(NamedTuple):
    weighing: tuple[Step, ...]
    """From the cleaned records to the chance of each tie. A fit runs only these."""
    verdicts: tuple[Step, ...]
    explained: tuple[Weighing, ...]
    """The weighings whose reasons are kept in words."""
    reasons: tuple[Step, ...] = ()
    """What adds to those."""

    @property
    def weighings(self) -> list[Weighing]:
        return [step for step in self.weighing if isinstance(step, Weighing)]


_BUSINESSES = Steps(
    weighing=(
        *_RECORDS,
        "words/spans.sql",
        "words/knowledge.sql",
        "words/parts.sql",
        *_WEBSITES,
        DOMAINS,
        DOMAIN_CARRIERS,
        "domains/services.sql",
        "domains/main_websites.sql",
        "names/candidates.sql",
        NAMES,
        "names/contested_names.sql",
        "names/local_names.sql",
        LOCAL_NAMES,
        "names/inner_carriers.sql",
        NAME_CARRIERS,
        "brands/mentions.sql",
        KNOWN_BRANDS,
        *_SHARED_VALUES,
        PHONES,
    ),
    verdicts=(
        "names/initialisms.sql",
        "names/ties.sql",
        "brands/matches.sql",
        "brands/ties.sql",
        *_VERDICTS,
        "names/whole_names.sql",
        "verdicts/evidence.sql",
        "brands/results.sql",
    ),
    explained=(NAMES, LOCAL_NAMES, KNOWN_BRANDS, DOMAINS),
    reasons=("verdicts/facts.sql",),
)

BY_PRESET: dict[Preset, Steps] = {
    "chains": _BUSINESSES,
    "companies": Steps(spellings.STEPS, ("spellings/ties.sql",), (spellings.SPELLINGS,)),
    "organisations": Steps(
        weighing=(
            *_RECORDS,
            "affiliations/tenants.sql",
            *_WEBSITES,
            "domains/main_websites.sql",
            *affiliations.STEPS,
            *_SHARED_VALUES,
        ),
        verdicts=("affiliations/ties.sql", *_VERDICTS, "verdicts/evidence.sql"),
        explained=(affiliations.ORGANISATIONS, affiliations.PREFIXES, affiliations.COLLEAGUES),
    ),
}

PAPER: tuple[Step, ...] = (
    "records/values.sql",
    "paper/names.sql",
    "phones/agreeing_names.sql",
    "paper/evidence.sql",
)
