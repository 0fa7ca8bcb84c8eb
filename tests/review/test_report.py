import re

import pandas as pd
import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.review import write_report
from grouplink_core.review.queue.mending import without_values
from grouplink_core.review.report import page as page_module
from grouplink_core.review.report.contents import Room
from tests.review.publishing import HOSTILE, PAPER, chain, groups_in, listings, page_data, publish


@pytest.fixture
def report(tmp_path):
    def write(folder, **options):
        write_report(folder, tmp_path / "report.html", snapshot="march", **options)
        return (tmp_path / "report.html").read_text("utf-8")

    return write


def visible(page, element_id="overview-page"):
    markup = page[page.index(f'id="{element_id}"') : page.index("</main>")]
    return " ".join(re.sub("<[^>]*>", " ", markup).split())


def test_the_overview_counts_the_run(examples, report):
    text = visible(report(examples["paper"]))
    assert "18 of 20 sites belong to 3 groups" in text
    assert "18 in groups · 90%" in text
    assert "Home Depot, The 10 Taco Casa 5 Taco Casa 3" in text
    assert "2 0 0 3–4 1 3 5–9 1 5 10–19 1 10" in text
    assert "pair 1.000 1.000 1.000" in text
    assert "by the paper method, with k = 2 and no fixes" in text
    assert "To stay small" not in text
    assert "Since the previous snapshot" not in text


def test_changes_and_errors_are_listed(examples, report, tmp_path):
    folder = publish(
        PAPER,
        tmp_path / "april",
        "together,r11,r16,,,",
        "alone,r2,,,,",
        truth=PAPER.with_suffix(".truth.csv"),
        previous=examples["paper"],
        method="paper",
    )
    page = report(folder)
    assert "Taco Casa merged 3 8" in visible(page, "changes")
    assert "Taco Casa joins what the truth keeps apart 15" in visible(page, "accuracy")
    assert re.search(r"Home Depot(, The)? lacks some of the true group .* 9 ", visible(page))


def test_a_bridge_is_shown_from_both_groups(example, report):
    data, groups = page_data(report(example)), groups_in(example)
    bridges = {
        group["id"]: [(b["record"], b["value"], b["other"]) for b in group["bridges"]]
        for group in data["groups"]
    }
    assert bridges == {
        groups["r1"]: [],
        groups["r11"]: [("r13", "tacocasatexas.com", groups["r16"])],
        groups["r16"]: [("r13", "tacocasatexas.com", groups["r11"])],
    }


def test_a_small_page_keeps_what_matters_and_says_what_it_leaves_out(demo, report):
    page = report(demo, room=Room(records=40, groups=3, listed=5, questions=6, spots=10))
    data, groups = page_data(page), pd.Series(groups_in(demo))
    shown, records = {g["id"] for g in data["groups"]}, {row[0] for row in data["records"]}
    listed = {row[0]: row for row in data["table"]}
    assert set(groups.value_counts().index[:3]) <= shown <= set(listed)
    assert 40 <= len(records) < 300
    assert len(data["queue"]) >= 6
    for side in (side for item in data["queue"] for side in item["sides"]):
        assert side["group"] in shown | {None}
        assert set(side["records"]) <= records
    for group in data["groups"]:
        _, _, _, size, _, anchors, *_ = listed[group["id"]]
        assert size == (groups == group["id"]).sum()
        assert {*anchors, *(bridge["record"] for bridge in group["bridges"])} <= records
        assert {bridge["other"] for bridge in group["bridges"]} <= {*listed, None}
    assert f"holds {len(listed)} of the {groups.nunique()} groups" in visible(page, "left-out")


def test_the_page_has_sites_with_their_other_rows_and_their_coordinates(report, tmp_path):
    stores = chain("Harbel Books", "harbel.com", 4)
    again = stores[:1].assign(id="again")
    page = report(publish(pd.concat([stores, again]), tmp_path / "published"))
    assert "4 of 4 sites belong to 1 group" in visible(page)
    assert "1 repeated row" in visible(page)
    data = page_data(page)
    assert [row[2:4] for row in data["table"]] == [[4, 5]]
    assert sorted(row[10] for row in data["records"]) == [
        [round(1e4 * north), round(1e4 * east)]
        for north, east in sorted(zip(stores.latitude, stores.longitude, strict=True))
    ]
    assert [row[12]["count"] for row in data["records"] if row[12]] == [1]


def test_a_page_that_would_be_too_large_holds_less(demo, report, monkeypatch):
    whole = report(demo)
    assert report(demo) == whole
    monkeypatch.setattr(page_module, "MOST_BYTES", len(whole) // 2)
    assert len(report(demo).encode()) <= len(whole) // 2


def test_a_snapshot_of_the_first_release_has_a_report_and_a_queue(released, report):
    data = page_data(report(released))
    sizes = pd.Series(groups_in(released)).value_counts()
    assert {row[0]: row[2] for row in data["table"]} == dict(sizes)
    assert {"merge", "value"} <= {item["kind"] for item in data["queue"]}


def test_known_brands_are_shown_and_two_of_them_are_not_offered_for_merging(report, tmp_path):
    names = ["Harbel Books", "Harbel Kids"]
    brands = pd.DataFrame({"id": ["B1", "B2"], "name": names, "parent": "P"})
    frame = pd.concat(
        [chain(names[0], "harbel.com", 6), chain(names[1], "harbel.co.uk", 4, prefix="k")]
    )
    page = report(publish(frame, tmp_path / "published", brands=brands))
    data = page_data(page)
    assert [row[8:] for row in data["table"]] == [["B1", "P"], ["B2", "P"]]
    assert data["queue"] == []
    assert "2 groups are known brands" in visible(page)


def test_names_cannot_become_markup(hostile, report):
    page = report(hostile)
    assert "<img" not in page
    assert "<!--" not in page
    assert page.count("</script>") == 2
    assert HOSTILE in [row[4][0] for row in page_data(page)["records"]]


@pytest.mark.parametrize("count", [0, 1])
def test_no_group_is_a_result(report, tmp_path, count):
    frame = listings(("Harbel Books " * 50, "", "", ""))[:count]
    page = report(publish(frame, tmp_path / "published"))
    assert f"No group was found among {count} site" in visible(page)
    assert [len(row[4][0]) for row in page_data(page)["records"]] == [301] * count


def test_a_missing_folder_is_named(examples, tmp_path):
    with pytest.raises(GrouplinkError, match=r"Cannot write the report to .*nowhere"):
        write_report(examples["paper"], tmp_path / "nowhere/report.html", snapshot="march")


@pytest.mark.parametrize(
    ("cell", "meaning", "value", "mended"),
    [
        ("https://www.harbel.com/a", "url", "harbel.com", ""),
        ("harbel.com;harbeltexas.com", "url", "harbel.com", "harbeltexas.com"),
        ("WWW.Harbel.com, quillon.com/shop", "url", "harbel.com", "quillon.com/shop"),
        ("a@harbel.com b@quillon.com", "email", "quillon.com", "a@harbel.com"),
        ("(205) 555-0190 / (205) 555-0191", "phone", "2055550191", "(205) 555-0190"),
        ("089 / 123456; 030 / 765432", "phone", "89123456", "030 / 765432"),
        ("1 Mill Lane, Leeds;9 Quay St, Hull", "address", "9 quay st hull", "1 Mill Lane, Leeds"),
    ],
)
def test_a_wrong_value_leaves_the_rest_of_its_cell(cell, meaning, value, mended):
    assert without_values(cell, meaning, [value]) == mended
