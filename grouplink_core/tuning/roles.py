"""What labels tell of columns that detection cannot: which is the id, and which link records."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config, Meaning
from grouplink_core.layout import Layout
from grouplink_core.sql.database import quote, run_script, scalar
from grouplink_core.tuning.bench import Bench
from grouplink_core.tuning.moves import Move

MOSTLY = 0.7
"""The purity from which a value points to one group."""
LEAST_AGREEMENT = 0.05
"""A column on which fewer group mates agree links too little to be worth a trial."""
MOST_PROPOSALS = 3


@dataclass(frozen=True)
class Proposal:
    header: str
    meaning: Meaning
    agreement: float
    """The share of a record's true company that has its value, or for a name its first word."""
    purity: float
    """The share of a value's other holders that are in the holder's group."""


def with_id(bench: Bench, config: Config) -> Config:
    """The configuration with the column that holds the truth's ids as its id."""
    bench.run(config, None)
    matches = "SELECT count(*) FROM truth WHERE record_id IN (SELECT {}::VARCHAR FROM records)"
    if "id" in config.columns.values() or scalar(bench.db, matches.format("record_id")):
        return config
    unique = "SELECT count(DISTINCT {}) = count(*) FROM records"
    found = [
        (scalar(bench.db, matches.format(quote(column.stored))), column.name)
        for column in Layout.load(bench.db).columns
        if scalar(bench.db, unique.format(quote(column.stored)))
    ]
    count, header = max(found, default=(0, ""))
    return Move("columns", header, "id").applied(config) if count else config


def propose(db: DuckDBPyConnection) -> list[Proposal]:
    """Unused columns whose values keep to true groups, and a better name than a guessed one."""
    layout = Layout.load(db)
    unused = [
        _measured(db, column.name, f"{quote(column.stored)}::VARCHAR", "dominant")
        for column in layout.meaning("none")
    ]
    linking = [p for p in unused if p.purity >= MOSTLY and p.agreement >= LEAST_AGREEMENT]
    proposals = sorted(linking, key=_worth, reverse=True)[:MOST_PROPOSALS]
    for column in layout.columns:
        if column.name == layout.runner_up and layout.is_name_guessed:
            other = _measured(db, column.name, f"{quote(column.stored)}::VARCHAR", "name")
            if _worth(other) > _worth(_measured(db, "", layout.name_sql, "name")):
                return [other, *(p for p in proposals if p.header != other.header)]
    return proposals


def _worth(proposal: Proposal) -> float:
    return proposal.agreement * proposal.purity


def _measured(db: DuckDBPyConnection, header: str, cell: str, meaning: Meaning) -> Proposal:
    db.execute(
        f"CREATE OR REPLACE TEMP VIEW column_cells AS SELECT record_id, {cell} AS cell FROM records"
    )
    spread = run_script(db, __package__, "spread.sql", first_word=meaning == "name")
    [(agreement, purity)] = spread.fetchall()
    return Proposal(header, meaning, agreement, purity)
