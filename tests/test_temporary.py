"""The temporary folders of killed runs."""

import os
import subprocess
import sys

CODE = """
import sys
from grouplink_core.sql.database import scratch_database
with scratch_database(None):
    print(flush=True)
    sys.stdin.read()
"""


def test_the_next_run_removes_those_of_the_killed_and_spares_those_of_the_living(tmp_path):
    def start():
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        environment = os.environ | {"TMPDIR": str(tmp_path)}
        process = subprocess.Popen([sys.executable, "-c", CODE], env=environment, **pipes)
        process.stdout.readline()
        return process

    (tmp_path / "grouplink-demo").mkdir()
    with start():
        spared = set(tmp_path.iterdir())
        with start() as killed:
            killed.kill()
        assert len(set(tmp_path.iterdir()) - spared) == 1
        with start():
            pass
        assert set(tmp_path.iterdir()) == spared
    assert [path.name for path in tmp_path.iterdir()] == ["grouplink-demo"]
