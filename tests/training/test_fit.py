"""`make model` on two tiny sets."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from training.made_up.payments import payments
from training.manifest import MANIFEST, digest, truth_of

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    entries = []
    for name, seed in (("north", 100), ("south", 101)):
        rows, path = payments(seed).head(300).rename_axis("id"), folder / f"{name}.csv"
        rows.drop(columns="group").to_csv(path)
        rows["group"].to_csv(truth_of(path))
        entries.append(
            f'[[sets]]\nfile = "{path.name}"\npreset = "companies"\nfamily = "{name}"\nweight = 1\n'
            f'language = "en"\nsource = "the {name}"\nsha256 = "{digest(path)}"\n'
        )
    (folder / "sets.toml").write_text("".join(entries))
    return folder


def fit(data, manifest, into):
    into.mkdir()
    command = [sys.executable, "-m", "training.fit", data, "--manifest", manifest, "--into", into]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


@pytest.mark.system
def test_two_fits_give_the_same_bytes_and_print_the_left_out_scores(data, tmp_path):
    runs = [fit(data, data / "sets.toml", tmp_path / name) for name in ("one", "two")]
    assert [run.returncode for run in runs] == [0, 0], runs[0].stderr
    one, two = ((tmp_path / name / "companies.toml").read_bytes() for name in ("one", "two"))
    assert one == two
    assert any(len(curves) > 5 for curves in tomllib.loads(one.decode()).values())
    for name in ("north", "south"):
        [line] = [line for line in runs[0].stdout.splitlines() if line.startswith(f"| {name} ")]
        assert 0.5 < float(line.split()[3]) <= 1


def test_nothing_is_written_without_every_set(data, tmp_path):
    listed = (data / "sets.toml").read_text()
    (tmp_path / "sets.toml").write_text(
        listed.replace("south.csv", "east.csv").replace(digest(data / "north.csv"), "0")
    )
    run = fit(data, tmp_path / "sets.toml", tmp_path / "model")
    assert run.returncode == 1
    assert "north.csv has another hash" in run.stderr
    assert "east.csv is missing, or its truth is. It comes from: the south" in run.stderr
    assert not list((tmp_path / "model").iterdir())


def test_the_manifest_credits_each_set():
    for entry in tomllib.loads(MANIFEST.read_text("utf-8"))["sets"]:
        assert all(entry[key] for key in ("source", "licence", "family", "language", "sha256"))
