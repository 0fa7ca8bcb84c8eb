"""The candidates of the preset `companies`: pairs of spellings that are near each other."""

from grouplink_core.evidence.model.weighing import Weighing

SPELLINGS = Weighing(
    "spelling",
    "spellings/chances",
    ("spelling", "shared word", "shared brand", "other number"),
    "SELECT candidate, rec, rec::UBIGINT AS child"
    " FROM (SELECT candidate, unnest([one, other]) AS rec FROM spelling_chances)",
)

STEPS: tuple[str | Weighing, ...] = (
    "spellings/brands.sql",
    "spellings/words.sql",
    "spellings/pairs.sql",
    SPELLINGS,
)
