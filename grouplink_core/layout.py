"""What each column of the input means, and where it is stored in `records`."""

from typing import Literal, Self

from duckdb import DuckDBPyConnection
from pydantic import BaseModel, ConfigDict

from grouplink_core.config import Meaning, Preset

Role = Literal["common", "dominant", "multi", "place", "none"]
Form = Literal["longitude first", "ends in point"]
"""How a `point` is written, or that an `address` has one at its end."""

ROLES: dict[Meaning, Role] = {
    "id": "none",
    "name": "common",
    "legal_name": "common",
    "phone": "dominant",
    "url": "dominant",
    "email": "dominant",
    "fax": "dominant",
    "address": "dominant",
    "company_id": "dominant",
    "category": "multi",
    "location": "multi",
    "country": "multi",
    "region": "multi",
    "branch": "place",
    "city": "place",
    "postcode": "place",
    "latitude": "place",
    "longitude": "place",
    "point": "place",
    "site": "place",
    "common": "common",
    "dominant": "dominant",
    "multi": "multi",
    "none": "none",
}

_NO_NAME = r"(?i)[\s\pZ\pP]*(?:n/?a|n\.a|nan|none|null|same|same as above|nd)?[\s\pZ\pP]*"


class Column(BaseModel):
    """One column of `records`."""

    model_config = ConfigDict(frozen=True)

    name: str
    """The header, as users write it in a configuration or a fix.

    Unique among the columns in use, and among the input's own: a derived column may have the name
    of the list or number that it was made from.
    """
    stored: str
    """Its name in `records`: c0, c1, ..., so that no header of a user's reaches our SQL."""
    meaning: Meaning
    """Unless `none`, a cast to VARCHAR gives the cell's text, with `;` between list items."""
    derived: bool = False
    """Made by the reader from a nested or numeric column, and so left out of the output."""
    rank: int = 0
    """Of several columns with one meaning, the main one has the lowest."""
    form: Form | None = None
    joins: tuple[str, ...] = ()
    """The headers that a derived column is made of, where files differ in them."""

    @property
    def role(self) -> Role:
        return ROLES[self.meaning]


class SourceFile(BaseModel):
    """A file whose rows start at the record `start`."""

    model_config = ConfigDict(frozen=True)

    name: str
    start: int


class Layout(BaseModel):
    """The columns of one input. Exactly one means `name`, and at most one `id`."""

    model_config = ConfigDict(frozen=True)

    preset: Preset
    columns: tuple[Column, ...]
    notes: tuple[str, ...] = ()
    """How the input was read, in sentences for the user: format, encoding, lines passed over."""
    sources: tuple[SourceFile, ...] = ()
    is_name_guessed: bool = False
    """No header says which column is the name."""
    runner_up: str | None = None
    """The next best column for the name."""

    def meaning(self, *meanings: Meaning) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]

    def ranked(self, meaning: Meaning) -> list[Column]:
        return sorted(self.meaning(meaning), key=lambda column: column.rank)

    @property
    def names(self) -> list[Column]:
        """The name, and the columns that stand in for it. A row's first filled one counts."""
        return [*self.meaning("name"), *self.ranked("legal_name")]

    @property
    def location(self) -> list[Column]:
        """The columns that say in which area a record is."""
        return self.meaning("location") or self.meaning("region") or self.meaning("city")

    @property
    def point(self) -> Column | None:
        """The column that holds both coordinates."""
        ending = [column for column in self.columns if column.form == "ends in point"]
        return next(iter(self.meaning("point") or ending), None)

    @property
    def name_sql(self) -> str:
        """SQL for a record's name, over the columns of `records`."""
        *first, last = (f"{column.stored}::VARCHAR" for column in self.names)
        filled = [f"CASE WHEN NOT regexp_full_match({c}, '{_NO_NAME}') THEN {c} END" for c in first]
        return f"coalesce({', '.join([*filled, last])})" if first else last

    def store(self, db: DuckDBPyConnection) -> None:
        db.execute("CREATE OR REPLACE TABLE layout AS SELECT $1 AS json", [self.model_dump_json()])

    @classmethod
    def load(cls, db: DuckDBPyConnection) -> Self:
        [(json,)] = db.execute("SELECT json FROM layout").fetchall()
        return cls.model_validate_json(json)
