import random
import string

import pandas as pd
import pytest
import yaml

from grouplink_core import link
from grouplink_core.demo import make_demo
from grouplink_core.reading import read_config
from grouplink_core.tuning import moves


@pytest.fixture
def few_moves(monkeypatch):
    """Every trial links the input again, so most tests try only two settings."""
    monkeypatch.setattr(moves, "_CHOICES", {"": {"k": (1,)}, "evidence": {"local_words": (1,)}})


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


def test_what_is_learned_on_half_the_groups_links_the_other_half(learn):
    listings, truth = clinics()
    listings["name"] = listings.licence + "ville " + listings.name
    listings = listings.drop(columns="licence")
    out, said = learn(listings, truth[:60])
    assert yaml.safe_load(out.read_text()) == {"evidence": {"local_words": 1}}
    assert "0.000 before, 1.000 after" in out.read_text()
    assert "evidence.local_words: 1" in said
    assert same_groups(listings, read_config(out), truth)


def test_an_unknown_column_gets_the_role_that_pays(learn, few_moves):
    listings, truth = clinics()
    listings["name"] = "Care " + listings.name
    listings = listings.rename(columns={"licence": "lic: #\n'x\x1b"})
    out, said = learn(listings, truth[:60])
    assert read_config(out).columns == {"lic: #\n'x\x1b": "dominant"}
    assert "\x1b" not in said
    assert same_groups(listings, read_config(out), truth)


def test_with_too_few_labels_the_users_settings_are_kept(learn, tmp_path):
    listings, truth = clinics()
    (start := tmp_path / "start.yaml").write_text("k: 3\ncolumns: {remark: multi}")
    out, said = learn(listings, truth[:12], "--config", start)
    assert read_config(out) == read_config(start)
    assert "Too few labels" in said
    assert "# Proposed and not in use: column 'licence' as dominant." in out.read_text()


def test_with_no_gain_the_defaults_are_kept(learn, few_moves):
    listings, truth = clinics()
    out, said = learn(listings.drop(columns="licence"), truth)
    assert yaml.safe_load(out.read_text()) == {}
    assert "No gain" in said


@pytest.mark.parametrize("seed", range(2))
def test_roles_are_found_where_the_headers_say_nothing(learn, few_moves, seed):
    listings, truth = make_demo()
    meanings = random.Random(seed).sample(list(listings), 6)
    listings = listings[meanings].set_axis(list("abcdef"), axis=1)
    meanings[meanings.index("location")] = "region"  # the values are states
    out, _ = learn(listings, truth.sample(500, random_state=seed))
    assert read_config(out).columns == dict(zip("abcdef", meanings, strict=True))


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
