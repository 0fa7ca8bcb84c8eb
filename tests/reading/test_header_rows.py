"""Finding the header, or that there is none."""

import pytest

from grouplink_core.columns import chosen_headers
from tests.reading.made_up import KINDS, listings
from tests.reading.support import as_csv, as_xlsx, read, records, refusal, save


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_a_file_with_no_header_keeps_its_first_row_and_copies_of_it(tmp_path, name):
    rows = listings(["code", "name", "address", "city", "region", "postcode", "date"], 30)
    rows.append(rows[0])
    layout, found = read(save(tmp_path, as_csv(rows) if "csv" in name else as_xlsx(A=rows), name))
    assert [record["name"] for record in found] == [row[1] for row in rows]
    assert chosen_headers(layout) == {kind: [f"column_{n}"] for n, kind in enumerate(KINDS[:5], 2)}
    assert "There is no header" in layout.notes[0]


def test_unknown_words_and_years_above_figures_are_a_header(tmp_path):
    rows = [[name, "2021", "1999"] for (name,) in listings(["name"], 9)]
    assert len(records(save(tmp_path, as_csv([["Who", "2019", "2020"], *rows])))) == len(rows)


@pytest.mark.parametrize(
    ("titles", "form"), [(101, "bare"), (101, "padded"), (300, "bare"), (101, "xlsx")]
)
def test_the_limit_on_rows_above_the_header_is_named(tmp_path, titles, form):
    def file(count):
        above = [[f"Note {n}", *([""] * 2 * (form == "padded"))] for n in range(count)]
        rows = [*above, ["name", "phone", "city"], *listings(["name", "phone", "city"], 3)]
        return save(tmp_path, as_xlsx(A=rows) if form == "xlsx" else as_csv(rows, ";"))

    assert f"{titles + 1} looks like the header, but the limit is 100 rows" in refusal(file(titles))
    assert len(records(file(100))) == 3
