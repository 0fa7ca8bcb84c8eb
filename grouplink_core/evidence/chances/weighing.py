"""Turning a table of signals into a table of chances."""

from collections.abc import Sequence
from dataclasses import dataclass

from grouplink_core.database import script_text
from grouplink_core.evidence.chances.model import BASE, Model, term_sql
from grouplink_core.evidence.chances.signals import Signal, declared_signals


@dataclass(frozen=True)
class Weighing:
    """A step that runs a file of `signals/`, and weighs its closing query into NAME_chances."""

    name: str
    script: str
    questions: tuple[str, ...]
    """The sections of the model that the query's column `question` names."""
    carriers: str
    """A query for `candidate`, `rec` and `child`, from which fitting tells what is right."""
    after: tuple[str, ...] = ()
    """The weighings whose score is the signal `prior` here, for the row's `parent`."""

    @property
    def signals(self) -> dict[str, Signal]:
        return declared_signals(self.script)

    def terms(self, question: str, models: Sequence[Model]) -> dict[str, str]:
        """SQL for what each signal adds. A curve whose signal no longer exists is passed over."""
        parts: dict[str, list[str]] = {}
        for model in models:
            for signal, curve in model.get(question, {}).items():
                if signal == BASE or signal in self.signals:
                    parts.setdefault(signal, []).append(term_sql(signal, curve))
        return {signal: " + ".join(terms) for signal, terms in parts.items()}

    def sql(self, models: Sequence[Model]) -> str:
        """The file, with its closing query made into the table of chances."""
        tables, _, query = (
            script_text("grouplink_core.evidence", self.script).rstrip(";\n").rpartition(";\n")
        )
        scores = " ".join(
            f"WHEN '{question}' THEN {' + '.join(self.terms(question, models).values()) or 0}"
            for question in self.questions
        )
        narrowed = ", ".join(f"{signal}::FLOAT AS {signal}" for signal in self.signals)
        # The signals are computed once, however often the curves name them.
        return f"""{tables}\n;
            CREATE TEMP TABLE {self.name}_chances AS
            WITH signals AS (SELECT * REPLACE ({narrowed}) FROM ({query}\n) OFFSET 0),
            scored AS (
                SELECT *, round(CASE question {scores} END, 3) AS score FROM signals OFFSET 0)
            SELECT *, round(1 / (1 + exp(-score)), 3)::FLOAT AS chance FROM scored"""
