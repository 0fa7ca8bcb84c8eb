"""Telling which group of an earlier result a row belongs to, from its chains table alone."""

from collections.abc import Callable

from duckdb import DuckDBPyConnection

from grouplink_core.layout import Layout
from grouplink_core.schemas import EARLIER_GROUPS
from grouplink_core.sql.database import run_script, scalar

MOST = 0.7
"""The share of a key's holders that must be in one group, for the key to stand for that group."""
ROOM = 30_000
"""The bytes of one group's keys. They must fit into a spreadsheet's cell."""
SURE = 0.7
"""What the chances of a name's ties to a company must add up to. No cores cut a wrong one here."""
RARE = 100
"""A word that more earlier names have is no reason to compare a new name with them."""
SAMPLE = 10_000
"""The earlier names that are enough to show which words are common."""


def list_match_keys(db: DuckDBPyConnection, layout: Layout) -> None:
    """Make the temporary table `match_keys` from `groups`."""
    singles = layout.preset == "companies"
    _define_keys(db, layout, by_written_names=singles)
    run_script(db, __package__, "match_keys.sql", most=MOST, room=ROOM, singles=singles)


def add_near_names(db: DuckDBPyConnection, weigh: Callable[[], None]) -> None:
    """Add to the keys of earlier companies the new names that are near spellings of theirs.

    `weigh` runs the evidence stage, so the model that links spellings matches them too.
    """
    if _has_earlier_groups(db) and Layout.load(db).preset == "companies":
        run_script(db, __package__, "guests.sql", rare=RARE, sample=SAMPLE)
        weigh()
        run_script(db, __package__, "near_names.sql", sure=SURE)


def match_earlier_groups(db: DuckDBPyConnection, layout: Layout) -> None:
    """Fill `earlier_matches`, and give each earlier group one key in `members`."""
    if _has_earlier_groups(db):
        _define_keys(db, layout, by_written_names=True)
        run_script(db, __package__, "matched.sql", singles=layout.preset == "companies")


def _has_earlier_groups(db: DuckDBPyConnection) -> bool:
    db.execute(f"CREATE TABLE IF NOT EXISTS earlier_groups ({EARLIER_GROUPS.columns})")
    return bool(scalar(db, "SELECT count(*) FROM earlier_groups"))


def _define_keys(db: DuckDBPyConnection, layout: Layout, *, by_written_names: bool) -> None:
    numbers = [column.name for column in layout.meaning("company_id")]
    db.execute("SET VARIABLE number_columns = $1::VARCHAR[]", [numbers])
    db.execute("SET VARIABLE by_written_names = $1", [by_written_names])
    db.execute("CREATE OR REPLACE TEMP TABLE key_words (kind VARCHAR, word VARCHAR)")
    run_script(db, __package__, "keys.sql")
