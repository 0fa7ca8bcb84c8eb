"""`--details`, `--chains` and their published files."""

import json

import pandas as pd
import pytest

from grouplink_pipeline.project import Project
from tests.pipeline.helpers import grouplink

OURS = ["record_id", "group_id", "group_name", "group_size", "role", "similarity"]
DETAILS = ["confidence", "site_id", "group_sites", "brand_id", "parent_id", "source"]
SHOPS = [
    *[("Kiwi Cafe", "1 Quay St", "Napier", "kiwicafe.example")] * 2,
    ("Kiwi Cafe", "1 Quay Street", "Napier", None),
    ("Kiwi Cafe", "20 Hill Rd", "Nelson", "kiwicafe.example"),
    ("KIWI CAFE", "300 Lake Ave", "Taupo", "kiwicafe.example"),
    *[("Moa Books", "7 Fern Lane", "Nelson", "moabooks.example")] * 4,
]


def export(path, prefix="r"):
    frame = pd.DataFrame(SHOPS, columns=["name", "address", "city", "website"])
    frame.insert(0, "id", [f"{prefix}{n}" for n in range(len(frame))])
    frame.assign(Confidence="theirs").to_csv(path, index=False)
    return path


def test_details_and_chains_without_a_project(tmp_path):
    out, chains = tmp_path / "out.csv", tmp_path / "chains.csv"
    said = grouplink("run", export(tmp_path / "in.csv"), "-o", out, "--details", "--chains", chains)
    rows = pd.read_csv(out)
    assert list(rows)[:12] == OURS + DETAILS
    assert list(rows)[-1] == "input_Confidence"
    assert pd.factorize(rows.site_id)[0].tolist() == [0, 0, 0, 1, 2, 3, 3, 3, 3]
    assert rows.group_sites.tolist() == [3] * 5 + [1] * 4
    assert rows.group_size.tolist() == [5] * 5 + [1] * 4
    [chain] = pd.read_csv(chains).to_dict("records")
    assert (chain["group_id"], chain["sites"], chain["records"]) == (rows.group_id[0], 3, 5)
    assert json.loads(chain["spellings"]) == ["Kiwi Cafe"]
    assert "9 rows at 4 sites: 3 in 1 chain, and 1 independent." in said


def test_details_name_the_file_of_each_row(tmp_path):
    files = export(tmp_path / "may.csv"), export(tmp_path / "june.csv", "s")
    grouplink("run", *files, "-o", tmp_path / "out.csv", "--details")
    assert pd.read_csv(tmp_path / "out.csv").source.tolist() == ["may.csv"] * 9 + ["june.csv"] * 9


@pytest.mark.system
def test_a_project_publishes_them_and_its_groups_keep_their_columns(tmp_path):
    out, chains, folder = tmp_path / "out.parquet", tmp_path / "chains.xlsx", tmp_path / "project"
    run = ("run", export(tmp_path / "in.csv"), "-o", out, "--project", folder)
    grouplink(*run)
    assert list(pd.read_parquet(out))[6:] == [
        "id",
        "name",
        "address",
        "city",
        "website",
        "Confidence",
    ]
    assert "Nothing has changed" in grouplink(*run, "--details", "--chains", chains)
    latest = Project(folder).published(None)
    assert "site_id" not in pd.read_parquet(latest / "groups.parquet")
    details = pd.read_parquet(latest / "details.parquet")
    assert details.equals(pd.read_parquet(out)[["record_id", *DETAILS]])
    published = pd.read_parquet(latest / "chains.parquet")
    assert published.group_id.tolist() == [pd.read_parquet(out).group_id[0]]
    assert pd.read_excel(chains, "chains", engine="calamine").group_id.equals(published.group_id)


def test_chains_overwrite_neither_the_input_nor_the_output(tmp_path):
    source, out = export(tmp_path / "in.csv"), tmp_path / "out.csv"
    assert "overwritten" in grouplink("run", source, "-o", out, "--chains", source, exit_code=1)
    assert "its own file" in grouplink("run", source, "-o", out, "--chains", out, exit_code=1)
