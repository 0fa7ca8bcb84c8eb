"""What the queue asks, and that it does not ask again what a fix has answered."""

import pandas as pd
import pytest

from grouplink_core.review.queue import build_queue
from grouplink_core.review.snapshot import open_snapshot
from tests.review.publishing import chain, groups_in, papas, publish, weigh

STORES = pd.concat([
    chain("Harbel Books", "harbel.com", 8),
    chain("Harbel Kids", "kids.co.uk", 6, prefix="k", region="Kent"),
    chain("Harbel Corner", "", 2, prefix="c"),
    chain("Quillon Pets", "quillon.com", 9, category="pets"),
    chain("QUILLON PETS", "quillon.com", 2, category="pets", prefix="w", region="WA"),
    chain("Inkwright", "", 3),
    chain("Zanwick Tools", "zanwick.com", 3),
    papas(),
])  # fmt: skip
NAMES = [
    ("harbel", "Harbel ", 0.4, False),
    ("inkwright", "Inkwright", 0.3, False),
    ("papa", "Papa ", 0.6, True),
    ("quillon pets", "Quillon Pets", 0.99, True),
    ("qp", "QUILLON PETS", 0.99, True),
    ("zanwick", "Zanwick ", 0.99, True),
]


def queue_of(folder):
    with open_snapshot(folder) as snapshot:
        return build_queue(snapshot)


def asked(folder, *fixes, stores=STORES):
    return queue_of(weigh(publish(stores, folder, *fixes, method="paper"), *NAMES))


@pytest.fixture(scope="module")
def queue(tmp_path_factory):
    return asked(tmp_path_factory.mktemp("queue") / "out")


def test_what_was_nearly_decided_is_asked_by_chance_times_sites(queue):
    assert [(q.kind, q.tie[2], q.chance, q.moves) for q in queue] == [
        ("dissolve", "papa", 0.4, 8),
        ("merge", "harbel", 0.4, 6),
        ("split", "qp", 0.5, 2),
        ("join", "harbel", 0.4, 2),
        ("gather", "inkwright", 0.3, 2),
    ]


def test_a_few_sites_with_another_groups_tie_count_for_more_in_a_large_group(tmp_path):
    stores = pd.concat([
        chain("Harbel Books", "harbel.com", 30),
        chain("Quillon Pets", "quillon.com", 24),
        chain("Quillon Petz", "quillon.com", 1, prefix="p"),
    ])  # fmt: skip
    names = [("harbel", "Harbel", 0.99, True), ("harbel", "Quillon Petz", 0.3, False)]
    [question] = queue_of(weigh(publish(stores, tmp_path / "out", method="paper"), *names))
    assert (question.kind, question.sides[1].records, question.moves) == ("join", ("p1",), 5)


def test_an_unlikely_group_is_asked_about_though_no_tie_holds_most_of_it(tmp_path):
    folder = publish(papas(), tmp_path / "out", method="paper")
    names = [("juno", "Papa Juno", 0.4, True), ("marlow", "Papa Marlow", 0.4, True)]
    assert queue_of(weigh(folder, *names))[0].kind == "dissolve"


def test_a_doubtful_group_comes_with_its_parts_by_the_next_word(queue):
    parts = [" ".join(side.records) for side in queue[0].sides[1:]]
    assert parts == ["pj1 pj2 pj3 pj4", "pm1 pm2 pm3"]


def test_the_word_that_follows_a_brand_is_published(examples):
    evidence = pd.read_parquet(examples["grouplink"] / "_review/evidence.parquet")
    kept = evidence[(evidence.value == "home depot") & evidence.clique.notna()]
    assert {"", "usa"} <= set(kept.next_word)


def test_a_confirmed_question_is_not_asked_again_under_other_ids(queue, tmp_path):
    lines = [f"confirm,,,question,{question.key}," for question in queue]
    assert asked(tmp_path / "out", *lines, stores=STORES.assign(id="new" + STORES.id)) == []


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("confirm,pj1,pj2,,,", "dissolve"),
        ("dissolve,pj1,,,,", "dissolve"),
        ("apart,h1,k1,,,", "merge"),
        ("merge,,,region,WA,", "split"),
        ("confirm,i2,,name,inkwright,", "gather"),
        ("confirm,c1,h3,,,", "join"),
    ],
)
def test_what_a_fix_has_answered_is_not_asked(queue, tmp_path, line, kind):
    left = [question.kind for question in asked(tmp_path / "out", line)]
    assert left == [question.kind for question in queue if question.kind != kind]


def test_a_record_with_another_groups_value_may_belong_there(examples):
    sides = [question.sides for question in queue_of(examples["paper"]) if question.kind == "join"]
    texas = groups_in(examples["paper"])["r16"]
    assert (texas, ("r13",)) in [(home.group, moving.records) for home, moving in sides]


def test_the_order_of_the_rows_changes_no_question(queue, tmp_path):
    assert asked(tmp_path / "out", stores=STORES[::-1]) == queue
