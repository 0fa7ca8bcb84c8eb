import random

import pytest

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.evaluation import Score, score
from grouplink_core.sql.database import connect
from grouplink_core.tuning.moves import moves_for
from grouplink_core.tuning.tallies import Tallies, deal_folds, pays
from tests.identity.support import insert

GROUPS = [f"g{n}" for n in range(40)]
TRUTH = {f"{group}-{n}": group for group in GROUPS for n in range(4)}


def loaded(truth, found):
    db = connect()
    schemas.TRUTH.create(db)
    db.execute("CREATE TABLE found (record_id VARCHAR, group_id VARCHAR)")
    insert(db, "truth", list(truth.items()))
    insert(db, "found", list(found.items()))
    db.execute("CREATE VIEW records AS FROM found")
    deal_folds(db)
    return db


def tallies(whole=(), unlabelled=None):
    """Each group lacks its last record, unless it is among the `whole` ones."""
    found = {r: g if g in whole or not r.endswith("3") else None for r, g in TRUTH.items()}
    return Tallies.of_found(loaded(TRUTH, found | (unlabelled or {})))


@pytest.mark.parametrize("seed", range(3))
def test_tallies_add_up_to_the_record_score(seed):
    rng = random.Random(seed)
    found = {f"r{n}": rng.choice([None, *"abcdefghijkl"]) for n in range(90)}
    truth = {r: rng.choice([None, found[r], found[r], "x"]) for r in rng.sample(list(found), 60)}
    db = loaded(truth, found)
    assert dict(Tallies.of_found(db).score()) == pytest.approx(dict(score(db, "found").record))


def test_with_every_record_labelled_the_estimate_is_the_score():
    start, after = tallies(), tallies(GROUPS[:9])
    assert dict(after.estimate(start)) == pytest.approx(dict(after.score()))


def test_a_gain_that_is_paid_for_with_unlabelled_strangers_is_none():
    strangers = {f"stranger {group} {n}": group for group in GROUPS for n in range(6)}
    start, reckless = tallies(), tallies(GROUPS, strangers)
    assert reckless.score().f1 == 1
    assert reckless.estimate(start).precision == pytest.approx(3 / 9)
    assert not pays(start, reckless)


def test_unlabelled_company_that_was_there_from_the_start_costs_nothing():
    mates = {f"mate {group} {n}": group for group in GROUPS for n in range(6)}
    assert tallies(GROUPS, mates).estimate(tallies((), mates)).f1 == pytest.approx(1)


def test_coverage_tells_whole_groups_from_a_sample_of_records():
    mates = {f"mate {group} {n}": group for group in GROUPS for n in range(6)}
    assert tallies().coverage == 1
    assert tallies((), mates).coverage == pytest.approx(2 / 8)


def test_a_gain_in_one_group_is_chance_and_in_many_is_not():
    assert not pays(tallies(), tallies(GROUPS[:1]))
    assert pays(tallies(), tallies(GROUPS[10:30]))


def test_only_moves_that_could_raise_the_weaker_score_are_tried():
    def tried(precision, recall, **settings):
        config = Config(**settings)
        moves = moves_for(Score.of(precision, recall), config, "chains")
        assert all(move.applied(config) != config for move in moves)
        return list(map(str, moves))

    assert tried(0.6, 0.9) == ["evidence.likely: 0.7"]
    assert tried(0.9, 0.6) == ["evidence.likely: 0.25", "evidence.local_words: 2"]
    assert {"preset: companies", "evidence.local_words: 1"} < set(tried(0.9, 0.1))
    assert "preset: companies" not in tried(0.9, 0.1, preset="chains")
