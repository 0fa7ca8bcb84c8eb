import random

import pytest

from grouplink_core import schemas
from grouplink_core.evaluation import Evaluation, evaluate
from tests.identity.support import grouped, ids, insert


def evaluated(groups, alone, truth):
    db = grouped(groups, alone)
    schemas.TRUTH.create(db)
    insert(db, "truth", list(truth.items()))
    return evaluate(db)


def by_listing_pairs(given, right):
    """The pair and record shares of the company in `given` that `right` confirms."""
    mates = {r: [m for m in given if m != r and given[r] and given[m] == given[r]] for r in given}
    hits = {r: [bool(right[r]) and right[m] == right[r] for m in mates[r]] for r in given}
    shares = [sum(found) / len(found) for found in hits.values() if found]
    return sum(map(sum, hits.values())) / sum(map(len, hits.values())), sum(shares) / len(shares)


@pytest.mark.parametrize("seed", range(5))
def test_scores_from_counts_equal_those_from_listing_every_pair(seed):
    rng = random.Random(seed)
    records = ids("r", 80)
    found = {r: rng.choice([None, None, *"abcdefghijklmn"]) for r in records}
    truth = {r: rng.choice([None, found[r], found[r], "x", "y"]) for r in rng.sample(records, 50)}
    groups = [[r for r in records if found[r] == g] for g in set(found.values()) - {None}]
    accuracy = evaluated(groups, [r for r in records if not found[r]], truth).accuracy
    scored = {r: found[r] for r in truth}
    precision, recall = by_listing_pairs(scored, truth), by_listing_pairs(truth, scored)
    for score, p, r in zip((accuracy.pair, accuracy.record), precision, recall, strict=True):
        assert (score.precision, score.recall) == pytest.approx((p, r))
        assert score.f1 == pytest.approx(2 * p * r / (p + r))


def test_the_costliest_errors_come_first():
    truth = dict.fromkeys("abcd", "A") | dict.fromkeys("efj", "B") | dict.fromkeys("ghi")
    accuracy = evaluated(["abcef", "ghi"], "dj", truth).accuracy
    assert [merge.wrong_pairs for merge in accuracy.wrong_merges] == [6, 3]
    assert [(split.label, split.missed_pairs) for split in accuracy.wrong_splits] == [
        ("A", 3),
        ("B", 2),
    ]
    largest, rest = accuracy.wrong_splits[0].parts
    assert (largest.group_id, rest.group_id) == (accuracy.wrong_merges[0].group_id, None)


def test_truth_ids_that_match_no_record_are_reported_and_not_scored():
    accuracy = evaluated(["ab"], "", dict.fromkeys(["a", "b", "007"], "A")).accuracy
    assert (accuracy.labelled, accuracy.unmatched, accuracy.unmatched_examples) == (2, 1, ["007"])
    assert accuracy.pair.f1 == 1


def test_leaving_everything_alone_scores_nothing():
    accuracy = evaluated([], "ab", dict.fromkeys("ab", "A")).accuracy
    assert accuracy.pair.f1 == accuracy.record.f1 == 0


def test_without_truth_there_are_the_figures_that_need_none():
    evaluation = evaluate(grouped(["abc", "de"], "fg", fixes=["together f d"]))
    assert Evaluation.model_validate_json(evaluation.model_dump_json()).figures() == {
        "records": 7, "records in groups": 6, "groups": 2, "largest group": 3, "core records": 5,
        "satellites": 1, "suspect values": 0,
    }  # fmt: skip
