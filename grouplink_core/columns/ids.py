"""Columns of codes: the id of a row, or the publisher's id of a site that has several rows."""

from collections import defaultdict
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from grouplink_core.columns.choice import PLACE_HINTS, Choice
from grouplink_core.columns.headers import recognise
from grouplink_core.columns.sample import Profile
from grouplink_core.columns.wording import flag
from grouplink_core.sql.database import scalar

_OF_SOMETHING_ELSE = (
    *PLACE_HINTS, "address", "street", "building", "legal", "owner", "brand", "category", "type",
    "phone", "fax", "latitude", "longitude", "x", "y", "person",
)  # fmt: skip
_ROWS_TRIED = 20_000
_COLUMNS_TRIED = 4
_NEARLY_ALL = 0.95
"""A building's number or a company's mostly keeps to one shop too, so a site's must do better."""
_MOST = 0.8
"""Enough under a header that says "id": shops are renamed, and addresses retyped."""


@dataclass(frozen=True)
class Codes:
    """Questions about columns of codes that a sample of rows cannot answer."""

    db: DuckDBPyConnection
    table: str
    texts: dict[str, str]
    choice: Choice

    def choose_site(self) -> None:
        if self.choice.of("site") or not self._place or self.choice.preset != "chains":
            return
        found = []
        for profile in [p for p in self._candidates() if self._may_be_site(p)][:_COLUMNS_TRIED]:
            repeated, agreement, rows = self._agreement(profile, _ROWS_TRIED)
            if repeated >= 2 and agreement >= _NEARLY_ALL:
                found.append((round(rows), not profile.is_mute, profile))
        if found:
            # A visit's number repeats too, but on fewer rows than its site's.
            self._take_site(max(found, key=lambda entry: entry[:2])[2])

    def settle_repeats(self, column: Profile, repeated_share: float) -> bool:
        """Give another meaning to a column that is headed as the id and repeats, if one fits.

        If none does, it is an id with faults: plainly called "id", and mostly unique.
        """
        _, agreement, _ = self._agreement(column, None)
        if self.choice.preset == "chains" and agreement >= _MOST and not self.choice.of("site"):
            self._take_site(column)
        elif recognise(column.header)["id"] > 1 or (
            repeated_share > 0.5 and len(column.cells) > 20
        ):
            self.choice.take(column, "none")
            self.choice.notes.append(
                f"{column.header!r} repeats on rows that differ, so it is not their id."
            )
        else:
            return False
        return True

    def suggest_id(self) -> str | None:
        """Taking a column that was not the id before would change every record's id."""
        for profile in self._candidates():
            if profile.filled == 1 == profile.variety and profile.says("code"):
                text = self.texts[profile.header]
                query = f"SELECT count(DISTINCT hash({text})) = count(*) FROM {self.table}"
                if len(profile.cells) > 1 and scalar(self.db, query):
                    return (
                        f"{profile.header!r} differs in every row. If it stays the same from one "
                        f"export to the next, {flag(profile.header, 'id')} makes it the id."
                    )
                break
        return None

    def _take_site(self, profile: Profile) -> None:
        self.choice.take(profile, "site")
        self.choice.notes.append(
            f"{profile.header!r} repeats with one name and place, so it is the id of a site. "
            f"{flag(profile.header, 'none')} leaves it out."
        )

    @property
    def _place(self) -> list[Profile]:
        return self.choice.of("address") or self.choice.of("latitude", "longitude", "point")

    def _candidates(self) -> list[Profile]:
        found = [
            profile
            for profile in self.choice.free
            if (profile.says("code") or profile.is_mute)
            and not profile.says(*_OF_SOMETHING_ELSE)
            and profile.filled >= 0.5
            and profile.like("integer", "code", "phone") >= 0.9
        ]
        return sorted(found, key=lambda profile: not profile.says("code"))

    def _may_be_site(self, profile: Profile) -> bool:
        """Most codes are seen to be shared by strangers in the sample already."""
        if profile.says("other"):
            return False
        places = defaultdict(list)
        for code, place in zip(profile.cells, self._place[0].cells, strict=True):
            places[code].append(place.lower())
        repeats = [set(found) for code, found in places.items() if code and len(found) > 1]
        return sum(len(found) > 1 for found in repeats) <= 1 + len(repeats) / 10

    def _agreement(self, profile: Profile, rows: int | None) -> tuple[int, float, float]:
        """How many values repeat, the share of them with one name and place, and rows for each."""
        code = f"trim({self.texts[profile.header]})"
        place = self._place or self.choice.of("city", "postcode", "location", "phone")
        told = ", ".join(self.texts[p.header] for p in (*self.choice.of("name"), *place))
        total = scalar(self.db, f"SELECT count(*) FROM {self.table}")
        bound = min((rows or total) * 2**64 // max(total, 1), 2**64 - 1)
        [(repeated, agreeing, size)] = self.db.execute(
            rf"""WITH sites AS (
                SELECT count(*) AS size, min(told) = max(told) AS agrees
                FROM (SELECT {code} AS code,
                             regexp_replace(lower(concat({told})), '[^\pL\pN]', '', 'g') AS told
                      FROM {self.table} WHERE hash({self.texts[profile.header]}) <= $1::UBIGINT)
                WHERE trim(code, '0') <> '' GROUP BY code
            )
            SELECT count(*) FILTER (size > 1), count(*) FILTER (size > 1 AND agrees), avg(size)
            FROM sites""",
            [bound],
        ).fetchall()
        return repeated, agreeing / max(repeated, 1), size or 0
