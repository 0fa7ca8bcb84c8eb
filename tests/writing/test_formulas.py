import duckdb
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grouplink_core.text.formulas import guard, guard_sql, unguard

DB = duckdb.connect()
RUN = ["=1", "@SUM(A1)", "+cmd|' /C calc'!A0", "-2+A1", " =A1", "\t=A1", "\r\n=A1", "＝A1", "'=A1"]
PLAIN = ["", "-", "-1,234.5", "+1e-7", "-5%", "+1 (212) 555-0100 ext. 12", "a=b", "'s Hof", "'-1"]


@pytest.mark.parametrize("text", RUN + PLAIN)
def test_only_what_a_spreadsheet_would_run_is_guarded(text):
    assert guard(text) == "'" * (text in RUN) + text


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("'=+-@＋ \t\n1.eXé", max_size=6))
def test_the_guard_comes_off_again_and_sql_agrees(text):
    assert unguard(guard(text)) == text
    query = f"SELECT {guard_sql('t')} FROM (SELECT $1 AS t)"
    assert DB.execute(query, [text]).fetchone() == (guard(text),)
