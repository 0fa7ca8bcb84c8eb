import re

import pandas as pd
import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.review import write_report
from grouplink_core.review.report import page as page_module
from grouplink_core.review.report.contents import Room
from tests.review.publishing import HOSTILE, PAPER, chain, groups_in, listings, page_data, publish


@pytest.fixture
def report(tmp_path):
    def write(folder, **options):
        write_report(folder, tmp_path / "report.html", snapshot="march", **options)
        return (tmp_path / "report.html").read_text("utf-8")

    return write


def visible(page, element_id="run"):
    markup = page[page.index(f'id="{element_id}"') : page.index("</main>")]
    return " ".join(re.sub("<[^>]*>", " ", markup).split())


def test_the_overview_says_how_the_run_went(examples, report):
    text = visible(report(examples["paper"]))
    assert "pair 1.000 1.000 1.000" in text
    assert "by the paper method, with k = 2 and no fixes" in text
    assert "held back" not in report(examples["paper"])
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
        groups["r16"]: [("r13", "tacocasatexas.com", groups["r16"])],
    }


def test_a_held_result_says_so_first_and_a_rerun_names_what_it_changed(examples, report, tmp_path):
    lines = "together,r11,r16,,,", "split,r1,r8,location,N*,"
    folder = publish(PAPER, tmp_path / "again", *lines, previous=examples["paper"], method="paper")
    (folder / "group_changes.parquet").rename(folder / "rerun_changes.parquet")
    page = report(folder, held=["The rows fell from <413> to 20.", "Accept it."])
    assert page.index('id="held"') < page.index('id="view"')
    assert "held back. The rows fell from &lt;413&gt; to 20. Accept it." in visible(page, "held")
    assert "What this rerun changed 1 merged · 1 split" in visible(page, "rerun")
    assert "Taco Casa merged 3 8" in visible(page, "rerun")


def test_a_small_page_holds_all_that_its_questions_move_and_counts_the_rest(demo, report):
    page = report(demo, room=Room(records=40, groups=3, listed=5, questions=6, spots=10))
    data, output = page_data(page), pd.read_parquet(demo / "groups.parquet")
    sizes = output.group_id.value_counts()
    listed, records = {row[0]: row for row in data["table"]}, {row[0] for row in data["records"]}
    assert set(sizes.index[:3]) <= {group["id"] for group in data["groups"]} <= set(listed)
    assert 40 <= len(records) < 100
    assert len(listed) + len(data["unlisted"]) == len(sizes)
    assert len(data["queue"]) == 6
    for side in (side for item in data["queue"] for side in item["sides"]):
        assert side["group"] in {*listed, None}
        assert set(side["records"]) <= records
    for group_id, (*_, anchor, unseen) in listed.items():
        seen = sum(row[2] for row in data["records"] if row[1] == group_id)
        assert seen + sum(rows for *_, rows in unseen) == sizes[group_id]
        assert anchor not in records


def test_the_page_has_sites_with_their_other_rows_and_their_coordinates(report, tmp_path):
    stores = chain("Harbel Books", "harbel.com", 4)
    again = stores[:1].assign(id="again", name="HARBEL BOOKS")
    data = page_data(report(publish(pd.concat([stores, again]), tmp_path / "published")))
    assert sorted(row[6] for row in data["records"]) == [
        [round(1e4 * north), round(1e4 * east)]
        for north, east in sorted(zip(stores.latitude, stores.longitude, strict=True))
    ]
    [twice] = [row for row in data["records"] if row[2] == 2]
    assert {twice[3][0], twice[12][0][1]} == {"Harbel Books", "HARBEL BOOKS"}


def test_a_page_that_would_be_too_large_holds_less(demo, report, monkeypatch):
    whole = report(demo)
    assert report(demo) == whole
    monkeypatch.setattr(page_module, "MOST_BYTES", len(whole) // 2)
    assert len(report(demo).encode()) <= len(whole) // 2


def test_a_snapshot_of_the_first_release_has_a_report_and_a_queue(released, report):
    data = page_data(report(released))
    assert {row[0]: row[1] for row in data["records"]} == groups_in(released)
    assert ["r13"] in [item["sides"][-1]["records"] for item in data["queue"]]


def test_known_brands_are_shown(report, tmp_path):
    names = ["Harbel Books", "Harbel Kids"]
    brands = pd.DataFrame({"id": ["B1", "B2"], "name": names, "parent": "P"})
    frame = pd.concat(
        [chain(names[0], "harbel.com", 6), chain(names[1], "harbel.co.uk", 4, prefix="k")]
    )
    data = page_data(report(publish(frame, tmp_path / "published", brands=brands)))
    assert [row[3:5] for row in data["table"]] == [["B1", "P"], ["B2", "P"]]


def test_names_cannot_become_markup(hostile, report):
    page = report(hostile)
    assert "<img" not in page
    assert "<!--" not in page
    assert page.count("</script>") == 2
    assert HOSTILE in [row[3][0] for row in page_data(page)["records"]]


@pytest.mark.parametrize("count", [0, 1])
def test_no_group_is_a_result(report, tmp_path, count):
    frame = listings(("Harbel Books " * 50, "", "", ""))[:count]
    page = report(publish(frame, tmp_path / "published"))
    assert (page_data(page)["table"], len(page_data(page)["records"])) == ([], count)


def test_a_missing_folder_is_named(examples, tmp_path):
    with pytest.raises(GrouplinkError, match=r"Cannot write the report to .*nowhere"):
        write_report(examples["paper"], tmp_path / "nowhere/report.html", snapshot="march")
