"""Proposing what each column means, from its form and from how its values spread in true groups."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core.config import Meaning
from grouplink_core.database import quote, run_script, scalar
from grouplink_core.layout import ROLES, Column, Layout, Role

MOSTLY = 0.7
"""The share from which a value points to one group, or a group has one value."""
ALWAYS = 0.98
"""The agreement that a `common` column needs, as records that differ in it can never link."""
ABOVE_CHANCE = 0.05
"""How much more often than strangers the members of a group must agree for a column to count."""


class Spread(NamedTuple):
    form: Literal["phone", "url", "email", "country", "text"]
    constancy: float
    """The share of pairs within a true group that have the same value. Large groups decide it."""
    agreement: float
    """The share of a record's true company that has its value."""
    purity: float
    """The share of a value's other holders that are in the holder's group."""
    chance: float
    """The share of all pairs of records that have the same value."""
    filled: float
    wordings: float
    """The number of different values that begin with a word, for each record."""

    @property
    def role(self) -> Role:
        if self.form != "text":
            return ROLES[self.form]
        if self.purity >= MOSTLY and self.agreement > 2 * self.chance:
            return "dominant"
        return "multi" if self.agreement >= self.chance + ABOVE_CHANCE else "none"


@dataclass(frozen=True)
class Proposal:
    header: str
    meaning: Meaning
    spread: Spread

    @property
    def role(self) -> Role:
        return ROLES[self.meaning]


def id_column(db: DuckDBPyConnection) -> str | None:
    """The header of the column that holds the truth's ids, if the records' own ids do not."""
    matches = "SELECT count(*) FROM truth WHERE record_id IN (SELECT {}::VARCHAR FROM records)"
    if scalar(db, matches.format("record_id")):
        return None
    unique = "SELECT count(DISTINCT {}) = count(*) FROM records"
    found = {
        column.name: scalar(db, matches.format(quote(column.stored)))
        for column in Layout.load(db).columns
        if scalar(db, unique.format(quote(column.stored)))
    }
    return max(found, key=found.__getitem__) if any(found.values()) else None


def name_column(db: DuckDBPyConnection, among: list[str]) -> str | None:
    """The column of varied wording whose first words best follow the true groups."""
    likeness = {}
    for column in Layout.load(db).columns:
        if column.name in among:
            spread = _spread(db, column, first_word=True)
            if spread.form == "text":
                # With no groups to follow, the wording decides.
                following = spread.agreement * spread.purity + 0.001
                likeness[column.name] = spread.wordings * following**0.5
    return max(likeness, key=likeness.__getitem__) if any(likeness.values()) else None


def propose(db: DuckDBPyConnection) -> list[Proposal]:
    """A meaning for every column. One that is in use keeps its own if the role agrees."""
    columns = Layout.load(db).columns
    spreads = {c.name: _spread(db, c, first_word=c.meaning == "name") for c in columns}
    meanings: dict[str, Meaning] = {
        c.name: c.meaning
        for c in columns
        if c.meaning in ("id", "name", "legal_name")
        or c.role == "place"
        or (c.role != "none" and c.role == spreads[c.name].role)
    }
    # A large chain keeps to its trade and spreads over places, so a category is most constant.
    open_columns = sorted(spreads.keys() - meanings, key=lambda h: (-spreads[h].constancy, h))
    for place, header in enumerate(open_columns):
        later = [spreads[other] for other in open_columns[place + 1 :]]
        meanings[header] = _meaning(spreads[header], set(meanings.values()), later)
    return [Proposal(c.name, meanings[c.name], spreads[c.name]) for c in columns]


def _meaning(spread: Spread, taken: set[Meaning], later: list[Spread]) -> Meaning:
    if spread.form != "text":
        return spread.form
    if spread.role != "multi":
        return spread.role
    rivalled = "location" not in taken and any(
        s.form == "text" and s.role == "multi" for s in later
    )
    if "category" not in taken and (spread.constancy >= MOSTLY or rivalled):
        return "category"
    if min(spread.constancy, spread.filled) >= ALWAYS:
        return "common"
    return "multi" if "location" in taken else "location"


def _spread(db: DuckDBPyConnection, column: Column, *, first_word: bool) -> Spread:
    from phonenumbers import SUPPORTED_REGIONS

    db.execute(
        "CREATE OR REPLACE TEMP VIEW column_cells AS"
        f" SELECT record_id, {quote(column.stored)}::VARCHAR AS cell FROM records"
    )
    [row] = run_script(
        db, __package__, "spread.sql", countries=sorted(SUPPORTED_REGIONS), first_word=first_word
    ).fetchall()
    return Spread(*row)
