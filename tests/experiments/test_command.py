"""The one command, from a labelled file to tables, plots and a refreshed page."""

import re
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from benchmarks.experiments.__main__ import main
from benchmarks.experiments.catalogue import EXPERIMENTS
from benchmarks.experiments.lab import MOST_ROWS
from benchmarks.experiments.output import table
from tests.experiments.support import EXAMPLE, EXAMPLE_TRUTH


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_every_experiment_gives_a_table_a_plot_and_its_part_of_the_page(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- table: methods -->\nstale\n<!-- end -->\nafter\n")
    result = run(EXAMPLE, "--truth", EXAMPLE_TRUTH, "-o", tmp_path, "--update", page)
    assert result.exit_code == 0, result.output
    for name in EXPERIMENTS:
        assert f"### {name}\n" in result.stdout
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")

    scores = pd.read_csv(tmp_path / "results.csv").set_index(["rules", "variant"])
    # Equal names make 21 + 1 true pairs of Home Depot, and 45 of Taco Casa of which 13 are true.
    assert scores.loc[("paper", "SameName"), "pair_precision"] == pytest.approx(35 / 67)
    # Only a phone ties r10, r14 and r15 to their chains, and they are in 16 of the 58 true pairs.
    assert scores.loc[("paper", "Without phone"), "pair_recall"] == pytest.approx(42 / 58)

    methods = result.stdout.split("\n\n")[1]
    assert "| SameName |" in methods
    assert page.read_text() == f"before\n<!-- table: methods -->\n{methods}\n<!-- end -->\nafter\n"


def test_the_experiments_run_on_our_evidence_too(tmp_path):
    only = ("--only", "methods", "--only", "weights")
    result = run(EXAMPLE, "--truth", EXAMPLE_TRUTH, "-o", tmp_path, "--method", "grouplink", *only)
    assert result.exit_code == 0, result.output
    scores = pd.read_csv(tmp_path / "results.csv").set_index(["rules", "variant"])
    assert scores.loc[("grouplink", "Group"), "pair_f1"] == 1


def test_a_set_without_the_attribute_counts_in_the_mean_as_unchanged():
    scores = [("All", "a", 0.8), ("No fax", "a", 0.6), ("All", "b", 0.2)]
    columns = ("pair_precision", "pair_recall", "pair_f1", "record_f1")
    results = pd.DataFrame(
        {"variant": variant, "set": name} | dict.fromkeys(columns, score)
        for variant, name, score in scores
    )
    assert table(results).splitlines()[2:] == [
        "| All | 0.800 | 0.200 |" + " 0.500 |" * 3,
        "| No fax | 0.600 |  |" + " 0.400 |" * 3,
    ]


def test_the_page_in_docs_has_a_place_for_each_of_its_tables():
    page = (Path(__file__).parents[2] / "docs" / "experiments.md").read_text("utf-8")
    places = re.findall(r"^<!-- table: (\S+) -->$", page, re.MULTILINE)
    assert places == [e for e in EXPERIMENTS if e not in ("robustness", "attributes", "parameters")]


@pytest.mark.parametrize(
    ("rows", "labels", "message"),
    [
        (3, None, "Name the labels with --truth"),
        (3, "id,group\nother,a\n", "None of the ids"),
        (MOST_ROWS + 1, "id,group\nr0,a\n", "at most 20,000 rows"),
    ],
)
def test_a_mistake_is_named(tmp_path, rows, labels, message):
    source = tmp_path / "shops.csv"
    source.write_text("id,name\n" + "".join(f"r{i},Shop {i}\n" for i in range(rows)))
    if labels:
        (tmp_path / "shops.truth.csv").write_text(labels)
    result = run(source, "-o", tmp_path)
    assert result.exit_code != 0
    assert message in result.stderr
