import os
import re
import subprocess
import sys

import pytest

from grouplink_pipeline.demo import make_register


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_run_on_a_terminal_shows_its_steps_and_a_summary_of_one_screen(tmp_path):
    make_register()[0][:600].to_csv(tmp_path / "in.csv", index=False)
    code = "import pty, sys; pty.spawn(sys.argv[1:])"
    main = "from grouplink_pipeline.cli import main; main()"
    shown = subprocess.run(
        [sys.executable, "-c", code, sys.executable, "-c", main, "run", "in.csv", "-o", "out.csv"],
        cwd=tmp_path,
        env=os.environ | {"COLUMNS": "80", "TERM": "xterm"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout
    steps, summary = re.sub(r"\x1b\[[\d;?]*\w", "", shown).split("How it was read")
    assert "✓ evidence" in steps
    assert "largest groups" in summary
    assert max(map(len, (steps + summary).splitlines())) <= 80
    assert len(summary.splitlines()) < 24
