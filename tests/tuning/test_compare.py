import json

import pandas as pd
import pytest

# Zorvex is four stores on one domain, and a fifth that only has the name. z4 also carries the
# domain of Zorvex Two, a chain of three, and so bridges the two for a rule that follows any value.
# Two unrelated shops are called Corner Shop. The truth has 10 + 3 pairs.
ROWS = [
    ("z1", "Zorvex", "zorvex.com", "Z"),
    ("z2", "ZORVEX", "https://www.zorvex.com/2", "Z"),
    ("z3", "Zorvex, Inc.", "zorvex.com", "Z"),
    ("z4", "Zorvex", "zorvex.com;zorvex-two.com", "Z"),
    ("z5", "Zorvex", "", "Z"),
    ("t1", "Zorvex", "zorvex-two.com", "T"),
    ("t2", "Zorvex", "zorvex-two.com", "T"),
    ("t3", "Plumtree", "zorvex-two.com", "T"),
    ("c1", "Corner Shop", "", ""),
    ("c2", "Corner Shop", "", ""),
]
TABLE = pd.DataFrame(ROWS, columns=["id", "name", "url", "group"])
LISTINGS, TRUTH = TABLE.drop(columns="group"), TABLE[["id", "group"]]
METHODS = [
    "grouplink",
    "paper",
    "same-name",
    "same-domain",
    "connected-graph",
    "core-only",
    "first-word",
]


def by_method(result):
    assert result.exit_code == 0, result.stderr
    return {row["method"]: row for row in json.loads(result.stdout)}


def test_each_baseline_scores_as_worked_out_on_paper(command):
    rows = by_method(command("compare", LISTINGS, TRUTH, "--json"))
    assert list(rows) == METHODS
    pairs = {m: (row["pair_precision"], row["pair_recall"]) for m, row in rows.items()}
    # z1-z5 with t1 and t2, and c1 with c2.
    assert pairs["same-name"] == pytest.approx((11 / 22, 11 / 13))
    # z1-z4, and t1-t3: of z4's two equally common domains the greater is taken.
    assert pairs["same-domain"] == pytest.approx((9 / 9, 9 / 13))
    # z1-z4 with t1 and t2, through z4. The name of t3 does not agree.
    assert pairs["connected-graph"] == pytest.approx((7 / 15, 7 / 13))
    # The bridge is in no core, which leaves z1-z3, and t1 with t2.
    assert pairs["core-only"] == pytest.approx((4 / 4, 4 / 13))
    # Here a name's first word says as much as the name.
    assert pairs["first-word"] == pairs["same-name"]
    # Each z has 4 of 6 mates right, each t 1 of 6, and each c none.
    assert rows["same-name"]["record_precision"] == pytest.approx((5 * 4 / 6 + 2 / 6) / 9)
    assert rows["same-name"]["record_recall"] == pytest.approx((5 + 2 / 2) / 8)


def test_the_two_full_methods_score_as_their_own_runs_do(command):
    from grouplink_core import link
    from grouplink_core.config import Config
    from grouplink_pipeline.demo import make_register

    listings, truth = (frame[:900] for frame in make_register())  # with repeated rows
    rows = by_method(command("compare", listings, truth, "--json"))
    for method in ("grouplink", "paper"):
        found = link(listings, Config(method=method)).group_id.fillna("").to_numpy()
        table = truth.assign(found=found).query("found != ''")
        cells = table.query("group != ''").groupby(["group", "found"]).size()
        sizes = table.groupby("found").size()
        precision = (cells * (cells - 1)).sum() / (sizes * (sizes - 1)).sum()
        assert rows[method]["pair_precision"] == pytest.approx(precision)
        true = truth.query("group != ''").groupby("group").size()
        recall = (cells * (cells - 1)).sum() / (true * (true - 1)).sum()
        assert rows[method]["pair_recall"] == pytest.approx(recall)
    assert rows["grouplink"]["record_f1"] > rows["paper"]["record_f1"]
    assert rows["first-word"]["record_recall"] > rows["same-name"]["record_recall"]


def test_the_table_has_every_method_even_with_only_names(command):
    stranger = pd.DataFrame({"id": ["gone"], "group": ["Z"]})
    result = command("compare", LISTINGS[["id", "name"]], pd.concat([TRUTH, stranger]))
    assert [line.split()[0] for line in result.stdout.splitlines()] == ["method", *METHODS]
    assert "Not scored: 1 ids" in result.stderr


def test_a_truth_file_of_other_records_is_refused(command):
    result = command("compare", LISTINGS, TRUTH.assign(id=TRUTH.id + "x"))
    assert result.exit_code == 1
    assert "None of the ids" in result.stderr
    assert result.stdout == ""
