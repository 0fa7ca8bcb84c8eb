"""The steps of each method, in order: candidates, signals, chances, verdicts."""

from typing import NamedTuple

from grouplink_core.config import Preset
from grouplink_core.evidence import organisations
from grouplink_core.evidence.chances.weighing import Weighing

Step = str | Weighing
"""A SQL file, or a file of signals with the weighing of them."""

_EACH_ITS_OWN = "SELECT candidate, rec, rec::UBIGINT AS child FROM "
_NAME_CARRIERS = "SELECT candidate, rec, child FROM "

DOMAINS = Weighing("domain", "signals/domains.sql", ("domain",), _EACH_ITS_OWN + "domain_carriers")
DOMAIN_CARRIERS = Weighing(
    "domain_carrier",
    "signals/domain_carriers.sql",
    ("domain carrier",),
    DOMAINS.carriers,
    ("domain",),
)
NAMES = Weighing("name", "signals/names.sql", ("name", "opening"), _NAME_CARRIERS + "name_carriers")
LOCAL_NAMES = Weighing(
    "local",
    "signals/local_names.sql",
    ("local name", "local opening"),
    _NAME_CARRIERS + "local_carriers",
    ("name",),
)
NAME_CARRIERS = Weighing(
    "name_carrier",
    "signals/name_carriers.sql",
    ("name carrier", "opening carrier", "further carrier"),
    _NAME_CARRIERS + "company",
    ("name", "local"),
)
PHONES = Weighing(
    "phone_carrier", "signals/phones.sql", ("phone carrier",), _EACH_ITS_OWN + "value_carriers"
)

WEIGHING: tuple[Step, ...] = (
    "candidates/values.sql",
    "candidates/listings.sql",
    "candidates/words.sql",
    # Domains, and the wrong ones that the map gives away.
    "candidates/domains.sql",
    "candidates/strays.sql",
    "candidates/namesakes.sql",
    DOMAINS,
    DOMAIN_CARRIERS,
    "candidates/services.sql",
    "candidates/main_sites.sql",
    # Names: everywhere, in one territory, and on each record.
    "candidates/openings.sql",
    "candidates/names.sql",
    NAMES,
    "candidates/contested_names.sql",
    "candidates/local_names.sql",
    LOCAL_NAMES,
    "candidates/further_carriers.sql",
    NAME_CARRIERS,
    # Phones and other values.
    "candidates/leading_names.sql",
    "candidates/agreeing_names.sql",
    "candidates/shared_values.sql",
    PHONES,
)
VERDICTS: tuple[Step, ...] = (
    "verdicts/ties.sql",
    "verdicts/contradictions.sql",
    "verdicts/wrong_values.sql",
    "verdicts/evidence.sql",
)
EXPLAINED = (NAMES, LOCAL_NAMES, DOMAINS)


class Steps(NamedTuple):
    weighing: tuple[Step, ...]
    verdicts: tuple[Step, ...]
    explained: tuple[Weighing, ...]

    @property
    def weighings(self) -> list[Weighing]:
        return [step for step in self.weighing if isinstance(step, Weighing)]


BY_PRESET: dict[Preset, Steps] = {
    "chains": Steps(WEIGHING, VERDICTS, EXPLAINED),
    "companies": Steps(WEIGHING, VERDICTS, EXPLAINED),
    "organisations": Steps(
        organisations.WEIGHING, (organisations.TIES, *VERDICTS[1:]), organisations.EXPLAINED
    ),
}

PAPER: tuple[Step, ...] = (
    "candidates/values.sql",
    "candidates/paper_names.sql",
    "candidates/agreeing_names.sql",
    "verdicts/paper.sql",
)
