"""Cells are folded all at once, and none may run into its neighbour."""

from concurrent.futures import ThreadPoolExecutor
from unicodedata import is_normalized, normalize

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grouplink_core.text.folding import fold

CELLS = st.lists(st.none() | st.text("aÉß ™５東京ｽﾄあ\u0301\x00𠮷🙂", max_size=5), max_size=6)


@given(CELLS)
@settings(derandomize=True, deadline=None)
def test_a_cell_is_folded_alike_in_any_company(cells):
    alone = [fold(pa.array([cell], pa.string()))[0].as_py() for cell in cells]
    assert [cell is None for cell in alone] == [cell is None for cell in cells]
    for array in (
        pa.array(["sliced off", *cells], pa.string())[1:],
        pa.array(cells, pa.large_string()),
        pa.chunked_array([cells[:2], cells[2:]], pa.string()),
    ):
        assert fold(array).to_pylist() == alone


@given(st.text("aÉ가\u1100\u1161\u11a8ㄱㅏｶﾞか\u3099कऩ़्ो\u09c7\u09be\u0e38\u0e48\u0301 ", max_size=6))
@settings(derandomize=True, deadline=None, max_examples=300)
def test_any_letters_and_marks_come_out_composed(cell):
    assert is_normalized("NFC", fold(pa.array([cell]))[0].as_py())


@pytest.mark.parametrize("word", ["김밥천국", "ドラッグ", "ぱんや", "দোকান", "கோவை"])
def test_a_word_is_the_same_whole_or_in_pieces(word):
    pieces = normalize("NFD", word)
    assert pieces != word
    assert [cell.strip() for cell in fold(pa.array([word, pieces])).to_pylist()] == [word, word]


def test_threads_that_meet_new_characters_at_once_each_get_their_own():
    def folded(first):
        return fold(pa.array([chr(code) for code in range(first, first + 60)])).to_pylist()

    firsts = range(0x21000, 0x23000, 20)  # Han characters, which fold to themselves as words
    with ThreadPoolExecutor(8) as threads:
        for first, cells in zip(firsts, threads.map(folded, firsts), strict=True):
            assert cells == [f" {chr(code)} " for code in range(first, first + 60)]
