"""Blocks of near spellings, from their likely pairs through cores to clusters."""

from itertools import combinations, pairwise, product

from grouplink_core import engine
from grouplink_core.blocking import BLOCKS_STAGE
from grouplink_core.config import Config
from grouplink_core.sql.database import connect


def clusters(ties, with_ids=""):
    """Each letter is a spelling. A tie is the letters that it links, and its chance."""
    db = connect()
    for table in BLOCKS_STAGE.reads:
        table.create(db)
    db.execute("INSERT INTO records SELECT range, chr(range::INT) FROM range(97, 123)")
    db.execute("INSERT INTO cleaned_records (rec) SELECT rec FROM records")
    insert = "INSERT INTO evidence (rec, kind, clique, chance) SELECT unnest($1), $2, $3, $4"
    for clique, (letters, chance) in enumerate(ties):
        db.execute(insert, [list(map(ord, letters)), "spelling", clique, chance])
    db.execute(insert, [list(map(ord, with_ids)), "company id", None, None])
    for stage in engine.LINKING_STAGES[engine.LINKING_STAGES.index(BLOCKS_STAGE) :]:
        stage.run(db, Config())
    found = db.execute(
        """SELECT string_agg(chr(rec::INT), '' ORDER BY rec) AS letters
        FROM clusters WHERE cluster NOT NULL GROUP BY cluster ORDER BY letters"""
    )
    return [letters for (letters,) in found.fetchall()]


def all_tied(letters, chance=0.9):
    return [(pair, chance) for pair in combinations(letters, 2)]


def test_one_tie_does_not_join_two_companies():
    assert clusters([*all_tied("abcd"), *all_tied("wxyz"), ("dw", 0.95)]) == ["abcd", "wxyz"]


def test_a_spelling_between_two_companies_joins_the_likelier():
    between = [("ma", 0.7), ("mb", 0.7), ("mw", 0.8)]
    assert clusters([*all_tied("abcd"), *all_tied("wxyz"), *between]) == ["abcdm", "wxyz"]


def test_many_ties_join_two_cores():
    across = [(pair, 0.6) for pair in product("ab", "wxyz")]
    assert clusters([*all_tied("abcd"), *all_tied("wxyz"), *across]) == ["abcdwxyz"]


def test_a_few_spellings_need_no_core():
    assert clusters([("ab", 0.9), ("bc", 0.8)]) == ["abc"]


def test_a_long_chain_of_likenesses_is_not_one_company():
    found = clusters([(pair, 0.7) for pair in pairwise("abcdefghijkl")])
    assert len(found) >= 3


def test_a_tie_of_many_spellings_holds_them_all():
    assert clusters([("abcdefgh", 0.9), ("hz", 0.9)]) == ["abcdefghz"]


def test_two_company_ids_are_never_in_one_cluster():
    found = clusters([*all_tied("abcde"), ("az", 0.6)], with_ids="az")
    assert found == ["abcde"]
