"""Turning a table of signals into a table of chances."""

from dataclasses import dataclass

from grouplink_core.evidence.chances.signals import Signal, declared_signals
from grouplink_core.sql.database import script_text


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

    @property
    def signal_struct(self) -> str:
        """A row's signals, as `score_of` and `reasons_of` take them."""
        return f"struct_pack({', '.join(self.signals)})"

    def sql(self, *, keeps_signals: bool) -> str:
        """The file, with its closing query made into the table of chances."""
        text = script_text("grouplink_core.evidence", self.script)
        tables, _, query = text.rstrip(";\n").rpartition(";\n")
        narrowed = ", ".join(f"{signal}::FLOAT AS {signal}" for signal in self.signals)
        kept = "*" if keeps_signals else f"* EXCLUDE ({', '.join(self.signals)})"
        return f"""{tables}\n;
            CREATE TEMP TABLE {self.name}_chances AS
            WITH signals AS (SELECT * REPLACE ({narrowed}) FROM ({query}\n)),
            scored AS (
                SELECT {kept}, score_of(question, {self.signal_struct}) AS score FROM signals)
            SELECT *, round(1 / (1 + exp(-score)), 3)::FLOAT AS chance FROM scored"""
