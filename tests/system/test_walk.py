"""The walk that opens docs/operations.md, with its commands as they stand there."""

import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pytest

from tests.pipeline.helpers import EXAMPLE
from tests.system.servers import serving, wait_for

pytestmark = pytest.mark.system

WALK = (Path(__file__).parents[2] / "docs/operations.md").read_text("utf-8").split("\n## ")[1]


def shell(command):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.check_output(command, shell=True, text=True, env=os.environ | path)


def test_from_exports_to_a_scheduled_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    header, first, *others = EXAMPLE.read_text().splitlines(keepends=True)
    Path("march.csv").write_text("".join([header, *others]))
    Path("april.csv").write_text("".join([header, first, *others]))
    blocks = re.findall(r"```(\w+)\n(.*?)```", WALK, re.DOTALL)
    *commands, (_, session), (_, python) = blocks
    with ExitStack() as stack:
        for line in (line for _, block in commands for line in block.splitlines()):
            if line.startswith("grouplink ui"):
                arguments = shlex.split(line)[1:]
                stack.enter_context(serving("grouplink_pipeline", *arguments, cwd=tmp_path))
            else:
                shell(line)
        wait_for(Path("chains/published/2026-04").exists, "April's result")
        command, _, shown = session.removeprefix("$ ").partition("\n")
        wait_for(lambda: shell(command) == shown, "the status that the page shows")
    exec(python, names := {})
    march = pd.read_csv("groups.csv").group_id.dropna()
    assert (len(names["groups"]), len(names["changes"])) == (20, 0)
    assert set(names["groups"].group_id.dropna()) == set(march)
