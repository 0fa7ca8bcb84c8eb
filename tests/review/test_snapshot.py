import json
import shutil
import tarfile

import pandas as pd
import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_core.review import explain, write_report
from tests.review.publishing import PAPER, groups_in, page_data, publish


@pytest.fixture
def folder(examples, tmp_path):
    """A copy to damage, under a name that DuckDB could take for a pattern or a partition."""
    return shutil.copytree(examples["grouplink"], tmp_path / "role=it's [a]*")


def test_an_unknown_id_gets_a_remedy(folder):
    with pytest.raises(
        GrouplinkError, match=r'No record has the id "r99".*record_id of the output'
    ):
        explain(folder, "r1", "r99")
    with pytest.raises(GrouplinkError, match='Did you mean "r9"'):
        explain(folder, "R9 ")
    with pytest.raises(GrouplinkError, match='Both ids are "r1"'):
        explain(folder, "r1", "r1")


def test_a_result_of_the_second_release_is_explained_and_reported(tmp_path):
    with tarfile.open(PAPER.parent.parent / "fixtures" / "review_format_2.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    causes = {id: [fix.action for fix in explain(tmp_path, id).fixes] for id in groups_in(tmp_path)}
    expected = {"r4": ["dissolve"], "r19": ["gather"], "r14": ["split"], "r12": [], "r17": []}
    assert expected.items() <= causes.items()
    assert explain(tmp_path, "r19", "r17").reason == explain(tmp_path, "r4", "r5").reason == "fix"
    assert explain(tmp_path, "r13").ties[-1].weighing.reasons_for
    write_report(tmp_path, tmp_path / "report.html", snapshot="march")
    data = page_data((tmp_path / "report.html").read_text("utf-8"))
    assert {row[0]: row[1] for row in data["records"]} == groups_in(tmp_path)
    assert [fix[1] for fix in data["fixes"]] == ["dissolve", "gather", "split"]


def test_a_newer_format_is_refused(folder):
    (folder / "_review/manifest.json").write_text(json.dumps({"format": 4}))
    with pytest.raises(GrouplinkError, match="newer Grouplink"):
        explain(folder, "r1")


@pytest.mark.parametrize("name", ["_review/manifest.json", "_review/evidence.parquet"])
@pytest.mark.parametrize("content", [None, b"[half"])
def test_a_damaged_result_says_to_run_again(folder, name, content):
    (folder / name).write_bytes(content) if content else (folder / name).unlink()
    with pytest.raises(GrouplinkError, match="Run the snapshot again"):
        explain(folder, "r1")


def test_columns_with_our_names_and_nested_ones_are_shown_as_read(tmp_path):
    flat = pd.read_csv(PAPER, keep_default_na=False)
    frame = flat[["id", "phone"]].assign(
        role="manager",
        names=[{"primary": name} for name in flat.name],
        websites=[url.split(";") if url else [] for url in flat.url],
    )
    frame.to_parquet(tmp_path / "nested.parquet")
    record = explain(publish(tmp_path / "nested.parquet", tmp_path / "out"), "r13").record
    assert (record.name, record.role in ("core", "satellite")) == ("Taco Casa", True)
    assert "tacocasa.com;tacocasatexas.com" in record.cells.values()
