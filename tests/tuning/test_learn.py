import random
import re
import string
from itertools import product

import pandas as pd
import pytest
import yaml

from grouplink_core import link
from grouplink_core.config import Config
from grouplink_core.evidence import idle_settings
from grouplink_core.reading import read_config
from grouplink_core.sites import SITES_STAGE
from grouplink_core.tuning import learning
from grouplink_core.tuning.bench import open_bench
from grouplink_core.tuning.corrections import corrected, examples_by_fold
from grouplink_core.tuning.moves import Move
from grouplink_core.tuning.tallies import deal_folds

NO_MODEL = {"preset": "chains", "evidence": {"likely": 0.9999, "nearly": 0.9999}}


@pytest.fixture(autouse=True)
def no_moves(monkeypatch):
    """Every trial links the input again, so a test tries only the settings that it is about."""
    monkeypatch.setattr(learning, "moves_for", lambda *_: [])


@pytest.fixture
def no_model(monkeypatch, tmp_path):
    """Options that keep the model out of a test: it is not fitted, and none of its ties is kept."""
    monkeypatch.setattr(learning._Best, "try_fitting", lambda _, whole_groups: None)
    (start := tmp_path / "start.yaml").write_text(yaml.safe_dump(NO_MODEL))
    return "--config", start


@pytest.fixture
def learn(command, tmp_path):
    def run(listings, truth, *options):
        out = tmp_path / "learned.yaml"
        result = command("learn", listings, truth, "-o", out, *options)
        assert result.exit_code == 0, result.stderr
        return out, result.stderr

    return run


def clinics():
    """Forty systems of three clinics, with a licence and a region in common and nothing else."""
    rng = random.Random(3)

    def word():
        return "".join(rng.choices(string.ascii_lowercase, k=8)).title()

    rows = [
        (
            f"c{system}-{n}",
            f"{word()} {word()}",
            f"L{system}",
            f"R{system % 5}",
            word(),
            f"s{system}",
        )
        for system in range(40)
        for n in range(3)
    ]
    table = pd.DataFrame(rows, columns=["id", "name", "licence", "location", "remark", "group"])
    return table.drop(columns="group"), table[["id", "group"]]


def same_groups(listings, config, truth):
    found = link(listings, config).group_id
    return set(map(tuple, truth.groupby(found.to_numpy()).groups.values())) == set(
        map(tuple, truth.groupby("group").groups.values())
    )


def namesakes():
    """Names on three shops each. Here those of two words are chains, and the others not."""
    stems = random.Random(5).sample(list(product("bcdfgklmnprstv", repeat=3)), 1200)
    rows = []
    for number in range(400):
        words = ["".join(stem) + "ora" for stem in stems[number::400]]
        name = " ".join(words[: 2 + number % 2]).title()
        rows += [(f"s{number}-{n}", name, "" if number % 2 else name) for n in range(3)]
    table = pd.DataFrame(rows, columns=["id", "name", "group"])
    return table[["id", "name"]], table[["id", "group"]]


def test_the_model_fitted_on_half_the_groups_links_the_other_half(learn, tmp_path):
    listings, truth = namesakes()
    (start := tmp_path / "start.yaml").write_text("preset: chains")
    out, said = learn(listings, truth[:600], "--config", start)
    config = read_config(out)
    assert config.evidence.learned
    assert not idle_settings(config.evidence, "chains")
    assert "corrections to the model" in said
    [(before, after)] = re.findall(r"([.\d]+) before, ([.\d]+) after", out.read_text())
    assert float(before) < 0.7 < 0.95 < float(after)
    grouped = link(listings, config).group_id.notna()
    assert grouped[600:].tolist() == (truth.group[600:] != "").tolist()


def test_a_folds_own_labels_have_no_say_in_its_corrections(tmp_path):
    source, labels = tmp_path / "listings.csv", tmp_path / "truth.csv"
    for frame, path in zip(namesakes(), (source, labels), strict=True):
        frame.to_csv(path, index=False)
    start = Config(preset="chains")
    with open_bench(source, labels, start) as bench:
        bench.run(start, SITES_STAGE)
        deal_folds(bench.db)
        before = examples_by_fold(bench.db, start, whole_groups=True)
        bench.db.execute("""UPDATE units SET "group" = NULL WHERE fold = 0""")
        after = examples_by_fold(bench.db, start, whole_groups=True)
    assert corrected(start, before[0]) == corrected(start, after[0]) != start
    assert corrected(start, before[1]) != corrected(start, after[1])


def test_a_setting_learned_on_half_the_groups_links_the_other_half(learn, monkeypatch, no_model):
    monkeypatch.setattr(learning, "moves_for", lambda *_: [Move("evidence", "local_words", 1)])
    listings, truth = clinics()
    trades = ["Family", "Dental", "Health", "Medical", "City", "Central", "Vision", "Care"]
    listings["name"] = [f"{trades[n // 15]} {name}" for n, name in enumerate(listings.name)]
    listings = listings.drop(columns="licence")
    out, said = learn(listings, truth[:60], *no_model)
    assert yaml.safe_load(out.read_text())["evidence"] == NO_MODEL["evidence"] | {"local_words": 1}
    assert "0.000 before, 1.000 after" in out.read_text()
    assert "evidence.local_words: 1" in said
    assert same_groups(listings, read_config(out), truth)


def test_an_unknown_column_gets_the_role_that_pays(learn, no_model):
    listings, truth = clinics()
    listings["name"] = "Care " + listings.name
    listings = listings.rename(columns={"licence": "lic: #\n'x\x1b"})
    out, said = learn(listings, truth[:60], *no_model)
    assert read_config(out).columns == {"lic: #\n'x\x1b": "dominant"}
    assert "\x1b" not in said
    assert same_groups(listings, read_config(out), truth)


def test_with_too_few_labels_the_users_settings_are_kept(learn, tmp_path):
    listings, truth = clinics()
    (start := tmp_path / "start.yaml").write_text(
        "k: 3\ncolumns: {remark: multi}\nevidence:\n  learned:\n"
        "    local name: {base: {missing: 1}}\n    'odd: one': {x: {at: [0, 1], adds: [0, 1.0e-7]}}"
    )
    out, said = learn(listings, truth[:12], "--config", start)
    assert read_config(out).model_dump() == read_config(start).model_dump()
    assert "local name" in read_config(out).evidence.learned
    assert "Too few labels" in said
    assert "curves that this model lacks, such as 'odd: one: x'" in said
    assert "# Proposed and not in use: column 'licence' as dominant." in out.read_text()


def test_with_no_gain_the_defaults_are_kept(learn):
    listings, truth = clinics()
    out, said = learn(listings.drop(columns="licence"), truth)
    assert yaml.safe_load(out.read_text()) == {}
    assert "No gain" in said


def test_the_labels_tell_the_id_and_a_better_name_than_a_guess(learn):
    listings, truth = clinics()
    brands = listings.name.groupby(truth.group).transform("first").str.split().str[0]
    shops = brands + " " + listings.remark + " Market"
    listings = pd.DataFrame({"a": listings.id, "b": listings.name + " Cafe", "c": shops})
    out, _ = learn(listings, truth[:12])
    assert read_config(out).columns == {"a": "id"}
    assert "column 'c' as name" in out.read_text()


def test_a_file_with_nothing_like_a_name_gets_the_readers_message(command, tmp_path):
    listings = pd.DataFrame({"a": ["x1", "x2"], "b": ["12", "13"]})
    truth = pd.DataFrame({"id": ["x1", "x2"], "group": "g"})
    result = command("learn", listings, truth, "-o", tmp_path / "out.yaml")
    assert result.exit_code == 1
    assert "no column reads like the name" in result.stderr


@pytest.mark.parametrize("out", ["listings.csv", "start.yaml", "missing/out.yaml"])
def test_a_bad_target_is_refused_before_the_work(command, tmp_path, out):
    (start := tmp_path / "start.yaml").write_text("k: 3")
    result = command("learn", *clinics(), "--config", start, "-o", tmp_path / out)
    assert result.exit_code == 1
    assert "Trying" not in result.stderr
    assert start.read_text() == "k: 3"


def test_link_says_that_a_key_does_nothing(caplog):
    settings = {"preset": "organisations", "evidence": {"local_words": 2}}
    link(pd.DataFrame({"name": ["Moa Books"]}), settings)
    assert "`evidence.local_words` does nothing" in caplog.text
    assert not idle_settings(Config.model_validate(Config().model_dump()).evidence, "chains")
