"""Taking the listed words out of names."""

from grouplink_core.evidence.vocabulary import word_functions
from grouplink_core.sql.database import connect

WITHOUT_TRADES = {
    "kiwi pharmacy moa": "kiwi moa",
    "pharmacy": "",
    "": "",
    "kiwi moa": "kiwi moa",
    "hirschapotheke kiwi": "hirsch kiwi",
    "kiwi 薬 局 moa": "kiwi moa",
    "한빛약국": "한빛",
}


def test_a_trade_goes_as_a_word_as_the_end_of_a_compound_and_where_words_run_together():
    db = connect()
    with word_functions(db):
        query = "SELECT text, without_trades(text) FROM unnest($1) AS given(text)"
        found = db.execute(query, [[None, *WITHOUT_TRADES]]).fetchall()
    assert dict(found) == {None: None, **WITHOUT_TRADES}
