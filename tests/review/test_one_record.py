import pytest

from grouplink_core.review import explain, in_words
from tests.review.publishing import PAPER, groups_in, listings, publish


def words(folder, record_id):
    return "\n".join(in_words(explain(folder, record_id)))


def test_the_shared_phone_ties_r9(example):
    told = explain(example, "r9")
    assert told.record.group.id == groups_in(example)["r1"]
    assert ("phone", "8005550108", 7) in [(t.column, t.value, t.members) for t in told.ties]
    assert "phone 8005550108: shared by 7 of 10 sites" in words(example, "r9")


def test_a_value_of_another_group_did_not_count(example):
    [ignored] = [value for value in explain(example, "r13").ignored if value.kind == "domain"]
    assert (ignored.value, ignored.holders) == ("tacocasatexas.com", 4)
    assert ignored.reason == {"grouplink": "suspect", "paper": "outside"}[example.name]
    assert ignored.group.id == groups_in(example)["r16"]


def test_the_runner_up_and_the_core_are_the_stored_ones(examples):
    folder = examples["paper"]
    told = explain(folder, "r13")
    assert (told.record.role, told.core_size) == ("satellite", None)
    assert (told.runner_up.group.id, told.runner_up.by) == (groups_in(folder)["r16"], "similarity")
    assert explain(folder, "r14").core_size == 2
    assert "in a core of 2," in words(folder, "r14")


def test_a_lone_record_that_was_compared_lacks_similarity(examples):
    told = explain(examples["paper"], "r19")
    assert told.lacking == "similarity"
    assert 0 < told.runner_up.similarity < told.thresholds.join
    assert "a record needs 0.65" in words(examples["paper"], "r19")


def test_a_lone_namesake_is_told_why_its_name_is_not_enough(released):
    folder = released
    told = explain(folder, "r19")
    assert (told.lacking, told.runner_up.by) == ("evidence", "name")
    assert told.runner_up.group.id == groups_in(folder)["r11"]
    assert "only where the run found that one business owns it" in words(folder, "r19")


@pytest.fixture(scope="module")
def street(tmp_path_factory):
    frame = listings(
        *[("Harbel Books", "(214) 555-0171", "harbelbooks.com", "TX")] * 3,
        ("Zanwick Tools", "(214) 555-0171", "facebook.com/", "TX"),
        ("Pimlet Cafe", "000-000-0000", "oldmill.com", "TX"),
        ("Pimlet Cafe", "", "oldmill.com", "NY"),
        ("", "", "", ""),
    )
    folder = tmp_path_factory.mktemp("street") / "published"
    return publish(frame, folder, "ignore,,,url,www.oldmill.com,", method="paper")


def test_each_ignored_value_has_its_reason(street):
    reasons = {
        value.value: value.reason for id in ("s4", "s5") for value in explain(street, id).ignored
    }
    assert reasons == {
        "2145550171": "names",
        "facebook.com": "platform",
        "000-000-0000": "placeholder",
        "oldmill.com": "fix",
    }
    assert "ignore,,,url,www.oldmill.com,  (" in words(street, "s5")


def test_a_lone_record_is_nearest_to_the_group_that_has_its_value(street):
    near = explain(street, "s4").runner_up
    assert (near.group.name, near.by) == ("Harbel Books", "value")


def test_an_empty_record_is_explained_too(street):
    assert explain(street, "s7").runner_up is None
    assert words(street, "s7").startswith("s7  (no name)\n  Alone.")


def test_fixes_are_named_as_the_cause(tmp_path):
    lines = "alone,r2,,,,", "drop,r3,,,,", "together,r19,r16,,,"
    folder = publish(PAPER, tmp_path / "published", *lines)
    for record_id, action in (("r2", "alone"), ("r3", "drop")):
        told = explain(folder, record_id)
        assert (told.lacking, [fix.action for fix in told.fixes]) == ("fix", [action])
    assert "held there by a fix" in words(folder, "r19")
    assert "together,r19,r16,,,  (" in words(folder, "r19")


def test_a_domain_that_a_common_column_or_a_wrong_copy_leaves_unshared(tmp_path):
    frame = listings(
        *[
            ("Harbel Books", "", "harbelbooks.com", state)
            for state in ("TX", "AL", "NY", "OH", "WA")
        ],
        ("Harbel Books", "", "quillonpets.com", "TX"),
        ("Quillon Pets", "", "quillonpets.com", "FL"),
    )
    frame["owner"] = ["franchise"] + ["company"] * 6
    folder = publish(frame, tmp_path / "published", columns={"owner": "common"})
    reasons = {
        id: [value.reason for value in explain(folder, id).ignored if value.kind == "domain"]
        for id in ("s1", "s6", "s7")
    }
    assert reasons == {"s1": ["separate"], "s6": ["suspect"], "s7": ["sole"]}
    assert "it is suspect on the others" in words(folder, "s7")
    assert {contact.status for contact in explain(folder, "s1", "s2").contacts} == {"separate"}
