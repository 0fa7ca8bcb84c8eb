import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import IDS_FILE, Registry
from tests.identity.support import group_ids, grouped, ids, publish

A, B, C = ids("a", 10), ids("b", 5), ids("c", 7)
NAMES = dict.fromkeys(ids("z", 3), "Zebra") | dict.fromkeys(A, "Acme")


@pytest.fixture
def run(tmp_path):
    """Publishes some groups as a snapshot, and gives the id of each."""

    def run(snapshot, *groups):
        found = publish(tmp_path / "my [project]", snapshot, grouped(groups, names=NAMES))
        assert len({found[group[0]] for group in groups}) == len(groups)
        return [found[group[0]] for group in groups]

    return run


def test_the_first_ids_are_those_of_a_run_with_no_project(run):
    assert run("1", A) == [group_ids(grouped([A]))["a0"]]


def test_a_group_keeps_its_id_while_all_its_records_are_replaced(run):
    records = ids("r", 10)
    assert run("1", records[:4]) == run("2", records[2:6]) == run("3", records[4:])


def test_the_id_follows_the_largest_overlap(run):
    a, b, c = run("1", A, B, C)
    small, large, merged = run("2", A[:4], A[4:], B + C)
    assert (large, merged) == (a, c)
    assert small not in (a, b, c)


def test_a_splinter_does_not_keep_the_id_of_a_merged_group(run):
    a, c = run("1", A, C)
    for _ in range(2):
        merged, splinter = run("2", A + C[2:], C[:2])
        assert merged == a
        assert splinter != c


def test_a_retired_id_never_goes_to_an_unrelated_group(run):
    a, b = run("1", A, B)
    run("2", A)
    # The id of B came from b0, so an id taken from content alone would be the same again.
    assert run("3", A, ["b0", *ids("z", 3)])[1] not in (a, b)


def test_a_group_gets_its_id_back_after_many_snapshots_without_it(run):
    first = run("1", A, B)
    for snapshot in "2345":
        run(snapshot, A)
    assert run("6", A, B[1:]) == first


def test_own_publication_comes_before_earlier_and_earlier_before_later(run):
    [a] = run("1", A)
    [c] = run("3", C)
    assert run("2", A[:2] + C) == [a]
    assert run("3", A + C) == [c]


def test_undoing_merges_brings_the_old_ids_back(run):
    first = a, _, c = run("1", A, B, C)
    assert run("1", A, B + C) == [a, c]
    assert run("1", A + B + C) == [c]
    assert run("1", A, B, C) == first


def test_undoing_a_split_brings_the_old_id_back_though_the_other_part_is_larger(run):
    first = run("1", A)
    run("1", A[:6], A[6:])
    run("1", A[4:6], A[6:])
    assert run("1", A) == first


def test_a_fix_is_undone_in_a_snapshot_that_never_saw_the_groups_apart(run):
    first = run("1", A, C)
    grown = C + ids("new", 4)
    run("2", A[3:] + grown)
    assert run("2", A[3:], grown) == first


def test_a_small_former_group_does_not_take_the_id_from_a_larger_part(run):
    pairs = [ids(prefix, 2) for prefix in "pqrs"]
    rest = [r for pair in pairs for r in pair]
    b = run("1", B, *pairs)[0]
    run("1", B + rest)
    assert run("1", B, rest)[1] == b


@pytest.mark.parametrize("seed", range(4))
def test_removing_fixes_in_any_order_brings_every_id_back(tmp_path, seed):
    rng = random.Random(seed)
    records = ids("r", 30)
    cuts = [0, *sorted(rng.sample(range(2, 29, 2), 5)), 30]
    clusters = [records[cuts[n] : cuts[n + 1]] for n in range(6)]
    links = [rng.sample(records, 3) for _ in range(20)]
    named = iter(rng.sample(records, 10))
    actions = ("together", "together", "together", "apart", "apart")
    fixes = [f"{action} {next(named)} {next(named)}" for action in actions]

    def with_fixes(some):
        return publish(tmp_path, "1", grouped(clusters, links=links, fixes=some))

    first = with_fixes([])
    with_fixes(fixes[:2])
    assert with_fixes(fixes) == with_fixes(fixes)
    with_fixes(rng.sample(fixes, 2))
    assert with_fixes([]) == first


def test_concurrent_runs_agree(run):
    exports = {"1": (A[1:], B), "2": (A[2:],), "3": (A[3:], B[1:])}
    with ThreadPoolExecutor(3) as pool:
        one, two, three = pool.map(lambda name: run(name, *exports[name]), exports)
    assert one == three
    assert two == one[:1]


def test_a_run_that_dies_before_publishing_leaves_no_trace(run, tmp_path):
    first = run("1", A, B)
    project = tmp_path / "my [project]"
    registry = Registry(project / "ids.lock")
    with registry.locked():
        registry.assign(grouped([A[5:] + B + C]), "1", tmp_path, {"1": project / "published" / "1"})
    assert run("1", A, B) == first


def test_suspect_values_name_the_stable_id(run, tmp_path):
    [a] = run("1", A)
    evidence = [(r, "url", "domain", "a.example", "named", 1) for r in [*A[1:], "x"]]
    db = grouped([A[1:]], ["x"], names=NAMES, evidence=evidence)
    publish(tmp_path / "my [project]", "2", db)
    assert db.execute("SELECT record_id, group_id FROM suspect_values").fetchall() == [("x", a)]


def test_a_newer_or_damaged_registry_is_refused(run, tmp_path):
    run("1", A)
    file = tmp_path / "my [project]" / "published" / "1" / IDS_FILE
    grouped([]).execute("COPY (SELECT 2 AS format) TO ?", [str(file)])
    with pytest.raises(GrouplinkError, match="newer version"):
        run("2", A)
    file.write_bytes(file.read_bytes()[:50])
    with pytest.raises(GrouplinkError, match="damaged"):
        run("2", A)
