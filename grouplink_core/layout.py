"""What each column of the input means, and where it is stored in `records`."""

from typing import Literal, Self

from duckdb import DuckDBPyConnection
from pydantic import BaseModel, ConfigDict

from grouplink_core.config import Meaning, Preset

Role = Literal["common", "dominant", "multi", "place", "none"]

ROLES: dict[Meaning, Role] = {
    "id": "none",
    "name": "common",
    "phone": "dominant",
    "url": "dominant",
    "email": "dominant",
    "fax": "dominant",
    "address": "dominant",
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

    @property
    def role(self) -> Role:
        return ROLES[self.meaning]


class Layout(BaseModel):
    """The columns of one input. Exactly one means `name`, and at most one `id`."""

    model_config = ConfigDict(frozen=True)

    preset: Preset
    columns: tuple[Column, ...]
    notes: tuple[str, ...] = ()
    """How the input was read, in sentences for the user: format, encoding, lines passed over."""

    def meaning(self, *meanings: Meaning) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]

    def store(self, db: DuckDBPyConnection) -> None:
        db.execute("CREATE OR REPLACE TABLE layout AS SELECT $1 AS json", [self.model_dump_json()])

    @classmethod
    def load(cls, db: DuckDBPyConnection) -> Self:
        [(json,)] = db.execute("SELECT json FROM layout").fetchall()
        return cls.model_validate_json(json)
