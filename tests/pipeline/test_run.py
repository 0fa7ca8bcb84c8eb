import csv
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack

import pytest

from grouplink_pipeline.cli.terminal import one_line
from grouplink_pipeline.definitions.history import open_instance
from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import STAGES
from grouplink_pipeline.project.inputs import Inputs, Options
from grouplink_pipeline.project.runs import alive
from grouplink_pipeline.project.session import Session
from tests.pipeline.helpers import (
    EXAMPLE,
    EXAMPLE_TRUTH,
    FROM_GROUPS,
    contents,
    group_ids,
    grouplink,
    launch,
    members,
    outdated,
    published_ids,
    rows,
    steps,
    write_fixes,
)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")


def test_a_plain_run_writes_the_groups_and_keeps_nothing_else(tmp_path):
    said = grouplink("run", EXAMPLE, "-o", "out.csv")
    assert [path.name for path in (tmp_path / "here").iterdir()] == ["out.csv"]
    assert members(group_ids("out.csv")) == members(dict(rows(EXAMPLE_TRUTH)))
    assert steps(said) == {"records", *STAGES}
    assert "18 of 20 records in 3 groups" in said
    assert re.search(r"10 +The Home Depot\b", said)
    assert "--project" in said
    assert "DEBUG" not in said


def test_the_summary_of_payments_speaks_of_companies_and_rows(tmp_path):
    payees = ["Zanwick Tools Ltd", "ZANWICK TOOLS LTD", "Olgrove Motors", ""]
    lines = [f"{payee},{number}.50\n" for number, payee in enumerate(payees)]
    (tmp_path / "card.csv").write_text("".join(["payee,amount\n", *lines]))
    said = grouplink("run", tmp_path / "card.csv", "-o", "out.csv", "--preset", "companies")
    summary = said.partition("How it was read")[2]
    assert "2 companies in 4 rows\n  With a withheld or missing name: 1 row." in summary
    assert re.search(r"rows +largest companies", summary)
    assert not re.search("site|chain", summary)


def test_truth_fixes_and_a_report_need_no_project(tmp_path):
    fixes = write_fixes(tmp_path / "fixes.csv", "alone,r99,,,,")
    said = grouplink(
        "run", EXAMPLE, "-o", "out.parquet", "--truth", EXAMPLE_TRUTH, "--fixes", fixes,
        "--report", "page.html", "--method", "paper", "--preset", "chains",
    )  # fmt: skip
    assert re.search(r"pairs +1\.000 +1\.000 +1\.000", said)
    assert "r99" in said.partition("match nothing")[2]
    assert "Home Depot" in (tmp_path / "here" / "page.html").read_text()
    assert len(rows("out.parquet")) == 20


@pytest.mark.system
def test_a_repeated_run_starts_at_the_first_affected_asset_and_still_writes(project, tmp_path):
    command = ["run", project.inbox / "march.csv", "--project", project.root, "-o"]
    first = published_ids(project)
    assert steps(grouplink(*command, "same.csv")) == set()
    assert group_ids("same.csv") == first

    fixes = write_fixes(tmp_path / "fixes.csv", "together,r11,r20,,,")
    said = grouplink(*command, "fixed.parquet", "--fixes", fixes)
    assert steps(said) == {"link_fixes", *FROM_GROUPS}
    assert group_ids("fixed.parquet") == first | {"r20": first["r11"]}

    grouplink(*command, "undone.csv")
    assert group_ids("undone.csv") == first
    with open_instance(project) as instance:
        assert [run.is_success for run in instance.get_runs()] == [True, True]
        assert instance.get_dynamic_partitions("snapshots") == ["march"]


@pytest.mark.system
def test_the_ui_reruns_a_snapshot_with_the_options_of_its_last_run(project, tmp_path, monkeypatch):
    name = "may [1] *'s"
    (tmp_path / "here" / "list.txt").write_text(EXAMPLE.read_text().replace(",", "|"))
    (project.root / "config.yaml").write_text("columns: {phone: none, url: none}\n")
    (tmp_path / "here" / "mine.yaml").write_text("k: 2\n")
    write_fixes(project.root / "fixes.csv", "alone,r1,,,,")
    write_fixes(tmp_path / "here" / "more.csv", "alone,r2,,,,")
    grouplink(
        "run", "list.txt", "-o", "out.csv", "--project", project.root, "--snapshot", name,
        "--config", "mine.yaml", "--fixes", "more.csv", "--delimiter", "|", "--method", "paper",
    )  # fmt: skip
    first = group_ids("out.csv")
    assert (first["r1"], first["r2"], first["r11"]) == (None, None, first["r14"])
    assert first["r11"] not in (None, first["r16"])

    monkeypatch.chdir(tmp_path)
    assert outdated(project, name) == []
    assert launch(project, name).success
    assert published_ids(project, name) == first


def test_a_project_can_move_after_a_run_on_the_command_line(project, tmp_path):
    grouplink("run", project.inbox / "march.csv", "-o", "out.csv", "--project", project.root)
    moved = Project.open(project.root.rename(tmp_path / "moved"))
    assert outdated(moved, "march") == []
    assert launch(moved, "march", ["records"]).success


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-o", "out.doc"], "out.doc"),
        (["-o", "listings.csv"], "listings.csv"),
        (["-o", "no/such/out.csv"], "no/such"),
        (["-o", "../project/fixes.csv"], "fixes.csv"),
        (["-o", "../project/inbox/out.csv"], "inbox"),
        (["--report", "listings.csv"], ".html"),
        (["--report", "no/such/page.html"], "cannot be written"),
        (["--snapshot", "../up"], "cannot name a snapshot"),
        (["--snapshot", "latest"], "cannot name a snapshot"),
        (["--memory-limit", "lots"], "such as 2GB"),
        (["--memory-limit", "2"], "such as 2GB"),
        (["--truth", "gone.csv"], "gone.csv does not exist"),
        (["--truth", "listings.csv"], "group"),
        (["--config", "."], "here"),
        (["--project", "listings.csv"], "a project is a folder"),
    ],
)
def test_a_mistake_is_refused_before_any_work(project, arguments, words):
    shutil.copy(EXAMPLE, "listings.csv")
    before = contents(project.published())
    said = grouplink(
        "run", "listings.csv", "-o", "out.csv", "--project", project.root, "--snapshot", "march",
        *arguments, exit_code=1,
    )  # fmt: skip
    assert words in said
    assert len(said.splitlines()) <= 4
    assert contents(project.published()) == before
    assert outdated(project, "march") == []


def test_a_mistake_that_a_step_finds_ends_in_its_message(tmp_path):
    fixes = write_fixes(tmp_path / "fixes.csv", "together,r1,r2,,,", "apart,r2,r1,,,")
    said = grouplink("run", EXAMPLE, "-o", "out.csv", "--fixes", fixes, exit_code=1)
    assert "apart 'r2' 'r1'" in said.partition("Error: ")[2]
    assert not list((tmp_path / "here").iterdir())


def test_too_little_memory_names_the_flag():
    said = grouplink("run", EXAMPLE, "-o", "out.csv", "--memory-limit", "1MB", exit_code=1)
    assert "Raise --memory-limit" in said


def test_names_stay_text_in_the_summary(tmp_path):
    name = "[bold]Evil[/x] \x1b[2J\x9b :smile: \nError: <b>"
    with (tmp_path / "odd.csv").open("w", newline="") as file:
        lines = [[n, name, "(800) 555-0108", ""] for n in range(4)]
        csv.writer(file).writerows([["id", "name", "phone", "\x1b]0;x"], *lines])
    said = grouplink("run", tmp_path / "odd.csv", "-o", "out.csv")
    assert r"[bold]Evil[/x] \x1b[2J\x9b :smile:" in said
    assert not re.search("[\x1b\x9b]|^Error", said, re.MULTILINE)
    assert one_line("a\u202eb\r\n") == r"a\u202eb\r\n"


@pytest.mark.system
def test_the_demo_beats_group_by_and_spares_a_real_project(project):
    said = grouplink("demo")
    f1 = dict(re.findall(r"^  (GROUP BY \D+?|Grouplink)  .* (\d\.\d{3})$", said, re.MULTILINE))
    assert len(f1) == 4
    assert "GROUP BY first word" in f1
    assert max(f1, key=f1.get) == "Grouplink"
    grouplink(*re.search(r"grouplink (explain .*)", said)[1].split())
    assert "holds other data" in grouplink("demo", "--project", project.root, exit_code=1)


def test_a_long_step_keeps_reporting():
    lines = []
    with Progress(lines.append, heartbeat=0.01).step("cores", {"cores": 1200}):
        while len(lines) < 3:
            time.sleep(0.01)
    assert lines[0].endswith("cores: started")
    assert "cores: running for" in lines[2]
    assert re.search(r"cores: done in [\d.]+ s  cores 1,200$", lines[-1])


@pytest.mark.parametrize("cell", ["range", "interrupting(range)"])
def test_ctrl_c_within_a_query_stays_an_interrupt(cell):
    def interrupting(number: int) -> int:
        raise KeyboardInterrupt

    timer = threading.Timer(0.3, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt), plain_errors(), ExitStack() as stack:
        db = Session(stack, Inputs.gather(Options(source="-"))).db
        db.create_function("interrupting", interrupting)
        if cell == "range":
            timer.start()
        db.execute(f"SELECT sum(hash({cell})) FROM range(1e11::BIGINT)")
    signal.signal(signal.SIGINT, before)


def test_runs_going_on_at_once_share_the_memory_limit(project):
    (project.root / "config.yaml").write_text("run: {memory_limit: 3GB}\n")
    with alive(project, "one"), alive(project, "other"):
        result = launch(project, "march", ["cores"])
    [materialisation] = result.asset_materializations_for_node("cores")
    assert materialisation.metadata["memory limit"].value == "1000MB"


def test_the_default_memory_is_a_share_of_what_duckdb_may_use():
    """DuckDB reads a batch system's limit where it reads the control group's, and so can a test."""
    code = "from grouplink_pipeline.project.memory import *; print(default_memory())"
    limited = os.environ | {"SLURM_MEM_PER_NODE": "900"}
    found = subprocess.run(
        [sys.executable, "-c", code], env=limited, capture_output=True, check=True
    )
    assert int(found.stdout) == pytest.approx(300e6, rel=0.06)


def test_verbose_shows_dagsters_log_in_a_project(project, capfd):
    write_fixes(project.root / "fixes.csv", "alone,r1,,,,")
    export = project.inbox / "march.csv"
    said = grouplink("run", export, "-o", "out.csv", "--project", project.root, "--verbose")
    assert "STEP_SUCCESS" in said + capfd.readouterr().err


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["--version"],
        ["run", "-h"],
        ["explain", "r9"],
        ["report", "-o", "r.html"],
        ["status"],
        ["run", "inbox/march.csv", "-o", "out.csv", "--verbose"],
    ],
)
def test_light_commands_import_no_dagster(project, arguments):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "grouplink_pipeline", *arguments],
        cwd=project.root, capture_output=True, text=True, check=True,
    )  # fmt: skip
    assert "| grouplink_pipeline.cli" in done.stderr
    assert not re.search(r"\| +dagster", done.stderr)
