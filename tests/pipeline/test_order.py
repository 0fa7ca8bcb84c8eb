"""The order of snapshots, and the names that do not tell it."""

import os

import pytest

from grouplink_pipeline.project import Project
from grouplink_pipeline.project.inbox import misplaced
from grouplink_pipeline.project.order import in_order, order_problem
from tests.pipeline.helpers import EXAMPLE, drop_export, grouplink, status, update

SERIES = [
    ["15-03-2026", "01-04-2026", "02-01-2027"],
    ["03-15-2026", "04-01-2026", "01-02-2027"],
    ["shops_15032026_0900", "shops_01042026_0800"],
    ["batch_999", "batch_2000", "batch_4941"],
    ["2026-9", "2026-10", "20261101", "copy of 2026-12-01", "2027"],
    ["12-2025", "01-2026", "sales_March_2026", "2026-Apr", "15 May 2026"],
    ["Q4 2025", "Q1 2026"],
    ["2026-W09", "2026-W53", "2027-W01"],
    ["2026-03-01", "2026-03-01T9", "2026-03-01T10"],
    ["march", "april", "may"],
]


@pytest.mark.parametrize("names", SERIES, ids=lambda names: names[0])
def test_names_are_ordered_as_a_reader_would_and_any_may_come_late(names):
    assert list(in_order(reversed(names))) == names
    assert [order_problem(name, set(names) - {name}) for name in names] == [None] * len(names)


@pytest.mark.parametrize(
    ("name", "others", "words"),
    [
        ("01-04-2026", {"02-03-2026"}, "which is the month"),
        ("04-15-2026", {"15-03-2026"}, "which is the month"),
        ("01-04-26", {"15-03-26"}, "does not tell"),
        ("010426", {"150326"}, "does not tell"),
        ("new", {"old"}, "does not tell"),
        ("january", {"december"}, "does not tell"),
        ("sample", {"2026-03"}, "no date"),
        ("test1", {"shops_20260301"}, "no date"),
    ],
)
def test_a_name_that_would_be_taken_for_older_without_saying_so_is_refused(name, others, words):
    assert words in order_problem(name, others)


def test_exports_without_dates_must_arrive_in_the_order_of_their_names(tmp_path):
    new = {name: tmp_path / name for name in ("mars", "avril", "latest", "zenith")}
    for second, path in enumerate(new.values()):
        path.touch()
        os.utime(path, (second, second))
    assert set(misplaced(set(), new)) == {"avril", "latest"}


def test_the_newest_is_latest_and_an_unclear_name_is_refused_at_either_door(tmp_path):
    project = Project.create(tmp_path / "project")
    for name in ("01-04-2026", "15-03-2026"):
        drop_export(project, name)
        update(project, name)
    assert project.latest_name() == "01-04-2026"
    drop_export(project, "sample")
    assert list(status(project)) == ["15-03-2026", "01-04-2026"]
    said = grouplink("status", "--json", "--project", project.root)
    assert "'sample.csv' is not linked: it has no date" in said
    command = ["run", EXAMPLE, "-o", tmp_path / "out.csv", "--project", project.root]
    assert "with --snapshot" in grouplink(*command, exit_code=1)
