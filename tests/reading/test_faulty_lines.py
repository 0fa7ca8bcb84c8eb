"""Stray quotes and commas, and the rows at a table's edges that are no records."""

import pytest

from grouplink_core.reading.formats import load_file
from grouplink_core.reading.formats.table import Request
from grouplink_core.writing import write_output
from tests.reading.support import (
    GROUPS,
    HEADER,
    ROWS,
    as_csv,
    as_xlsx,
    database,
    groups_in,
    read,
    refusal,
    run,
    save,
)

AROUND = 'id,name,phone\n1,Kiwi Cafe,011\n{}\n3,"Moa, Books",033\n4,Tui Bar,\n'


def load(folder, content, name="listings.csv"):
    """The cells, and what is said of them."""
    request = Request("loaded", lambda header: header in ("id", "name", "phone"))
    loaded = load_file(database(), save(folder, content, name), request)
    rows = database().execute("FROM loaded").fetchall()
    return [[cell or "" for cell in row] for row in rows], " ".join(loaded.notes)


@pytest.mark.parametrize(
    ("line", "name", "phone"),
    [
        ('2,"Joe\'s "Best" Pizza, Leeds",022', 'Joe\'s "Best" Pizza, Leeds', "022"),
        ('2,"The 12" Sub",022', 'The 12" Sub', "022"),
        ('2,"Joe \\"Best\\" Pizza",022', 'Joe "Best" Pizza', "022"),
        ('2,"Joe" Diner,"022"', '"Joe" Diner', "022"),
        ('2,"Joe Diner,022', '"Joe Diner', "022"),
        ('2,Joe Diner,"022', "Joe Diner", '"022'),
        ("2,Smith, Jones & Co,022", "Smith, Jones & Co", "022"),
        ("2,Smith, Jones, Ltd,022", "Smith, Jones, Ltd", "022"),
        ("2,Smith, Jones & Co,", "Smith, Jones & Co", ""),
    ],
)
def test_a_line_whose_intent_is_plain_is_read_and_named(tmp_path, line, name, phone):
    rows, notes = load(tmp_path, AROUND.format(line))
    assert rows[1:] == [["2", name, phone], ["3", "Moa, Books", "033"], ["4", "Tui Bar", ""]]
    assert "plainly meant: 3." in notes


UNCLEAR = [
    "2,Smith,Jones,022",
    "2,Smith, Jones, 022",
    "2,Smith",
    '2,"Smith, Jones',
    '2,"A\nB",0,22',
]


@pytest.mark.parametrize("line", UNCLEAR)
def test_any_other_is_refused_with_its_line_and_the_way_through(tmp_path, line):
    message = refusal(save(tmp_path, AROUND.format(line)))
    assert "line 3 has" in message
    assert "--bad-rows carry" in message


def test_a_space_shows_nothing_where_sound_cells_start_with_one(tmp_path):
    content = AROUND.format("2,Smith,Jones, 022").replace(",011", ", 011")
    assert "line 3 has 4 cells" in refusal(save(tmp_path, content))


def test_an_empty_cell_too_many_is_named_unless_it_is_the_habit(tmp_path):
    assert "may have slipped: 3." in load(tmp_path, AROUND.format("2,Smith,Jones,"))[1]
    assert load(tmp_path, "id,name\n1,A,\n2,B,\n") == ([["1", "A"], ["2", "B"]], "")


def test_carried_lines_reach_the_output_in_their_place_and_are_alone(tmp_path):
    bad = ["098,Café Zoë,020 7946 0958", '099,"Café Zoë,a,b,c,d,e,f', "098,Café Zoë,020 7946 0958"]
    path = save(tmp_path, as_csv([HEADER, *ROWS[:3]]) + "\n".join(bad) + "\n" + as_csv(ROWS[3:]))
    db = run(path, input={"bad_rows": "carry"})
    write_output(db, tmp_path / "out.parquet")
    result = db.read_parquet(str(tmp_path / "out.parquet")).df()
    assert result.unread_line.fillna("").tolist() == [""] * 3 + bad + [""] * 7
    assert groups_in(result) == GROUPS
    layout, _ = read(path, input={"bad_rows": "carry"})
    assert "are not linked: 5, 6, 7." in " ".join(layout.notes)


def test_spaces_beside_quotes_are_no_part_of_the_cell(tmp_path):
    for encoding in ("utf-8", "utf-16"):
        rows, notes = load(tmp_path, AROUND.format('"2" , "a,b",022').encode(encoding))
        assert rows[1] == ["2", "a,b", "022"]
        assert "meant" not in notes


@pytest.mark.parametrize(("first", "last"), [('"BIG JOE', 'SUBWAY 12"'), ('"', '"')])
def test_two_stray_quotes_do_not_swallow_the_rows_between_them(tmp_path, first, last):
    rows = [[str(n), name, "011"] for n, name in enumerate(["A", first, "B", "C", last, "D"])]
    found, notes = load(tmp_path, "\n".join(map(",".join, [["id", "name", "phone"], *rows])) + "\n")
    assert found == rows
    assert "plainly meant: 3" in notes


def test_a_cell_of_several_lines_with_commas_stays_whole(tmp_path):
    cell = "Kiwi Cafe,\nHigh St, Leeds\nYorkshire, UK"
    assert load(tmp_path, AROUND.format(f'2,"{cell}",022'))[0][1] == ["2", cell, "022"]


@pytest.mark.parametrize("second", [HEADER[::-1], ["rating", *HEADER[:-1]]])
def test_a_second_export_with_other_columns_is_refused_with_its_line(tmp_path, second):
    rows = [HEADER, *ROWS[:3], second, ROWS[3][::-1]]
    assert "line 5 is a second header" in refusal(save(tmp_path, as_csv(rows)))
    assert "row 5 is a second header" in refusal(save(tmp_path, as_xlsx(A=rows), "a.xlsx"))


SHOPS = [[f"{name} Cafe", town, 10 + n, 50.5] for n, (name, town) in enumerate(
    zip(["Kiwi", "Moa", "Tui", "Kea"], ["Leeds", "York", "Hull", "Bath"], strict=True)
)]  # fmt: skip
TITLES = ["name", "town", "staff", "area"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([*SHOPS, ["Total", "", 46, 202]], "6 looks like a total"),
        ([*SHOPS, ["Grand total:", "-", 46, "-"]], "6 looks like a total"),
        ([*SHOPS, ["Total: 4 rows"]], "6 looks like a total"),
        ([*SHOPS, ["合計", "", 46, ""], ["Source: us", "", "", ""]], "6 looks like a total"),
        ([["", "", "(Anzahl)", "m²"], *SHOPS], "2 looks like a row of units"),
        ([*SHOPS, ["Total", "Ely", 3, 20]], ""),
        ([["Ruru (Ely)", "Ely", "n/a", "n/a"], *SHOPS], ""),
    ],
)
def test_a_total_or_a_row_of_units_is_reported_and_kept(tmp_path, rows, words):
    for name, content in (
        ("a.csv", as_csv([TITLES, *rows])),
        ("a.xlsx", as_xlsx(A=[TITLES, *rows])),
    ):
        found, notes = load(tmp_path, content, name)
        assert len(found) == len(rows)
        assert words in notes if words else notes == ""
