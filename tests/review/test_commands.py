import json
import re
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner

from grouplink_pipeline.cli import main
from grouplink_pipeline.project import Project
from tests.review.publishing import HOSTILE, HOSTILE_ID


@pytest.fixture(scope="module")
def project(examples, hostile, tmp_path_factory):
    project = Project.create(tmp_path_factory.mktemp("commands") / "project")
    shutil.copytree(hostile, project.publications / "2026-01")
    shutil.copytree(examples["grouplink"], project.publications / "2026-02")
    return project.root


@pytest.fixture
def grouplink(project):
    def run(*arguments, exit_code=0):
        line = [*map(str, arguments), "--project", str(project)]
        result = CliRunner().invoke(main, line, catch_exceptions=False, color=True)
        assert result.exit_code == exit_code, result.output
        return result

    return run


def test_explain_reads_the_latest_snapshot(grouplink):
    assert grouplink("explain", "r13", "r16").stdout.endswith("\ntogether,r13,r16,,,\n")


def test_the_keys_of_the_json_stay(grouplink):
    def keys(*ids):
        return " ".join(json.loads(grouplink("explain", *ids, "--json").stdout))

    assert keys("r9") == "record core_size ties ignored runner_up lacking fixes thresholds preset"
    assert keys("r1", "r9") == "records reason path reverse preset together"
    assert keys("r13", "r16") == (
        "records reason thresholds same_name contacts bridges similarity fixes reverse preset"
        " together same_site"
    )


@pytest.mark.parametrize("ids", [[HOSTILE_ID], [HOSTILE_ID, "s2"], [HOSTILE_ID, "s6"]])
def test_names_stay_text_in_the_terminal(grouplink, ids):
    said = grouplink("explain", *ids, "--snapshot", "2026-01").stdout
    assert r"**b** [bold] {{ 7*7 }} \x1b[2J\nError" in said
    assert not re.search("\x1b|^Error", said, re.MULTILINE)


def test_json_keeps_names_exact(grouplink):
    said = grouplink("explain", "s2", "--snapshot", "2026-01", "--json").stdout
    assert "\x1b" not in said
    assert json.loads(said)["record"]["name"] == HOSTILE


def test_an_unknown_id_is_an_error(grouplink):
    result = grouplink("explain", "r99", exit_code=1)
    assert result.stdout == ""
    assert 'No record has the id "r99"' in result.stderr


def test_report_writes_the_snapshot_that_is_asked_for(grouplink, tmp_path):
    grouplink("report", "-o", tmp_path / "old.html", "--snapshot", "2026-01")
    assert "Harbel Books" in (tmp_path / "old.html").read_text("utf-8")


def test_report_overwrites_nothing_but_a_page(grouplink, project):
    before = (project / "fixes.csv").read_bytes()
    assert ".html" in grouplink("report", "-o", project / "fixes.csv", exit_code=1).stderr
    assert (project / "fixes.csv").read_bytes() == before


def test_explain_imports_nothing_slow(project):
    script = f"""
import sys
from grouplink_pipeline.cli import main
for ids in (["r19"], ["r1", "r9"], ["r13", "r16"]):
    main(["explain", *ids, "--project", {str(project)!r}], standalone_mode=False)
print(sorted({{"dagster", "pandas", "numpy", "pyarrow", "igraph", "jinja2"}} & set(sys.modules)))
"""
    said = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert said.endswith("together,r13,r16,,,\n[]\n")
