"""Cells are folded all at once, and none may run into its neighbour."""

from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
from hypothesis import given, settings
from hypothesis import strategies as st

from grouplink_core.folding import fold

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


def test_threads_that_meet_new_characters_at_once_each_get_their_own():
    def folded(first):
        return fold(pa.array([chr(code) for code in range(first, first + 60)])).to_pylist()

    firsts = range(0x21000, 0x23000, 20)  # Han characters, which fold to themselves as words
    with ThreadPoolExecutor(8) as threads:
        for first, cells in zip(firsts, threads.map(folded, firsts), strict=True):
            assert cells == [f" {chr(code)} " for code in range(first, first + 60)]
