import random

import numpy as np
import pytest

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.evaluation import score
from grouplink_core.sql.database import connect
from grouplink_core.tuning.moves import Move, moved, moves_from
from grouplink_core.tuning.search import COMBINATIONS, Search
from grouplink_core.tuning.tallies import FOLDS, Tallies, deal_folds, gain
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


def search(mends, note=lambda _: None):
    """`mends` gives the groups that each value of a made-up setting makes whole."""
    moves = [Move("", f"setting{n}", n) for n in range(len(mends))]

    def trial(made):
        note(made)
        return tallies({g for m in made for g in mends[m.value]})

    return Search(trial, moves), moves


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
    assert gain(start, after).size == pytest.approx(after.score().f1 - start.score().f1)


def test_a_gain_that_is_paid_for_with_unlabelled_strangers_is_none():
    strangers = {f"stranger {group} {n}": group for group in GROUPS for n in range(6)}
    start, reckless = tallies(), tallies(GROUPS, strangers)
    assert reckless.score().f1 == 1
    assert reckless.estimate(start).precision == pytest.approx(3 / 9)
    assert gain(start, reckless).size < 0


def test_unlabelled_company_that_was_there_from_the_start_costs_nothing():
    mates = {f"mate {group} {n}": group for group in GROUPS for n in range(6)}
    assert gain(tallies((), mates), tallies(GROUPS, mates)).size == pytest.approx(1 - 2 / 3)


def test_coverage_tells_whole_groups_from_a_sample_of_records():
    mates = {f"mate {group} {n}": group for group in GROUPS for n in range(6)}
    assert tallies().coverage == 1
    assert tallies((), mates).coverage == pytest.approx(2 / 8)


def test_a_gain_in_one_group_is_chance_and_in_many_is_not():
    found, moves = search([GROUPS[:1], GROUPS[10:30], []])
    assert found.choose() == {moves[1]}


def test_moves_add_up_unless_they_mend_the_same_groups():
    found, moves = search([GROUPS[:15], GROUPS[:10], GROUPS[20:30]])
    assert found.choose() == {moves[0], moves[2]}


def test_a_held_out_group_has_no_say_in_its_own_settings():
    start = tallies()
    mended = start.rows.copy()
    mended[::FOLDS] = tallies(GROUPS).rows[::FOLDS]  # all of the first fold, and nothing else
    found = Search(lambda made: Tallies(mended) if made else start, [Move("", "k", 1)])
    assert found.choose()
    held_out = Tallies.of_folds([found.result(found.choose(fold)) for fold in range(FOLDS)])
    assert np.array_equal(held_out.rows, start.rows)


def test_the_trials_are_bounded_however_many_moves_pay():
    tried = []
    found, moves = search([GROUPS[n : n + 8] for n in range(0, 40, 8)], tried.append)
    assert len(found.choose()) == COMBINATIONS + 1
    for fold in range(FOLDS):
        found.choose(fold)
    assert len(tried) == 1 + len(moves) + COMBINATIONS


def test_every_move_gives_another_valid_configuration():
    moves = moves_from(Config(), "chains", {"owner": "dominant"})
    configs = {moved(Config(), [move]).model_dump_json() for move in moves}
    assert len(configs - {Config().model_dump_json()}) == len(moves)
    assert "preset" not in {move.key for move in moves_from(Config(preset="chains"), "chains", {})}
