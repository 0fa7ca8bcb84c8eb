"""A step that turns facts into chances, and the signals that it declares.

A weighing is two files. NAME.sql gathers plain facts, a row for each thing to be judged, and passes
them through a macro that adds `signals`, `score` and `chance`. NAME.toml declares each signal:

    [carriers]
    value = "ln(n)"               # SQL over the facts. NULL is a missing signal.
    more = "raises"               # or "lowers", or "either" to let the fit decide
    high = "Many sites carry it."
    low = "Few sites carry it."
    questions = ["name"]          # optional: by default every question of the step weighs it
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Literal

from grouplink_core.sql.database import script_text
from grouplink_core.sql.scripts import Source, source

PACKAGE = "grouplink_core.evidence"
_DIRECTIONS = {"raises": 1, "lowers": -1, "either": 0}


@dataclass(frozen=True)
class Signal:
    value: str
    more: Literal["raises", "lowers", "either"]
    high: str
    low: str
    questions: list[str] | None = None

    @property
    def direction(self) -> int:
        return _DIRECTIONS[self.more]


@dataclass(frozen=True)
class Weighing:
    name: str
    """Its SQL calls `weigh_NAME('facts')`, and creates the table NAME_chances."""
    files: str
    """The path of its two files, without their endings."""
    questions: tuple[str, ...]
    """The sections of the model that the facts' column `question` names."""
    carriers: str
    """A query for `candidate`, `rec` and `child`, from which fitting tells what is right."""
    after: tuple[str, ...] = ()
    """The weighings whose score is the signal `prior` here, for the row's `parent`."""
    asked_between: tuple[str | None, str | None] = (None, None)
    """The settings between which the parent's chance must lie for a run to ask at all."""

    @property
    def signals(self) -> dict[str, Signal]:
        return _declared(self.files)

    def signals_of(self, question: str) -> dict[str, Signal]:
        return {
            name: signal
            for name, signal in self.signals.items()
            if question in (signal.questions or self.questions)
        }

    def sources(self, *, keeps_signals: bool) -> list[Source]:
        """The macro, and the file that calls it. Signals take much room, so few are kept."""
        values = ",\n".join(f"{name} := ({s.value})::FLOAT" for name, s in self.signals.items())
        macro = f"""CREATE OR REPLACE TEMP MACRO weigh_{self.name}(facts) AS TABLE
            WITH measured AS (
                SELECT *, struct_pack({values}) AS signals FROM query_table(facts)
            ), scored AS (
                SELECT *, score_of(question, signals) AS score FROM measured
            )
            SELECT * REPLACE ({"signals" if keeps_signals else "NULL::BOOLEAN"} AS signals),
                   round(1 / (1 + exp(-score)), 3)::FLOAT AS chance
            FROM scored"""
        return [Source(f"{self.files}.toml", macro), source(PACKAGE, f"{self.files}.sql")]


@cache
def _declared(files: str) -> dict[str, Signal]:
    declared = tomllib.loads(script_text(PACKAGE, f"{files}.toml"))
    return {name: Signal(**fields) for name, fields in declared.items()}
