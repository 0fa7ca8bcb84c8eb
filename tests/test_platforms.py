"""What the operating system does or lacks: Ctrl-C, and the parts of POSIX that Windows has not."""

import signal
import socket
import subprocess
import sys
import threading

import pytest

from grouplink_core.sql.database import scratch_database
from grouplink_core.sql.interrupts import on_interrupt
from tests.reading.support import as_csv, save

WITHOUT_POSIX = """
import os, sys
import dagster, filelock, loky, pandas, uuid  # libraries tell the system by its name, not by these
for name in ("fcntl", "resource", "pwd", "grp", "termios"):
    sys.modules[name] = None
del os.sysconf, os.symlink, os.killpg, os.getuid
from grouplink_core import link
from grouplink_pipeline.cli import main
assert link(pandas.read_csv(sys.argv[1])).group_id.nunique() == 2
main(["run", sys.argv[1], "-o", sys.argv[2], "--report", sys.argv[3]])
"""


def test_link_and_run_need_nothing_that_windows_lacks(tmp_path):
    files = [save(tmp_path, as_csv()), tmp_path / "groups.csv", tmp_path / "report.html"]
    done = subprocess.run([sys.executable, "-c", WITHOUT_POSIX, *files], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert b"in 2 groups" in done.stderr


def test_ctrl_c_ends_a_query_that_never_hands_back_control():
    """One step of this join would go on for hours. An event loop still hears of the signal."""
    heard, told = socket.socketpair()
    told.setblocking(False)
    earlier = signal.set_wakeup_fd(told.fileno())
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), scratch_database(None) as db:
            db.execute("CREATE TABLE numbers AS FROM range(1000000)")
            threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
            db.execute("SELECT count(*) FROM numbers a, numbers b WHERE hash(a, b) = 1")
        assert heard.recv(1) == bytes([signal.SIGINT])
    finally:
        signal.signal(signal.SIGINT, handler)
        assert signal.set_wakeup_fd(earlier) == told.fileno()
        heard.close()
        told.close()


def test_kill_ends_the_query_of_a_background_job():
    """A shell starts such a job with Ctrl-C ignored."""
    before = {
        signal.SIGINT: signal.signal(signal.SIGINT, signal.SIG_IGN),
        signal.SIGTERM: signal.signal(signal.SIGTERM, signal.default_int_handler),
    }
    stopped = threading.Event()
    try:
        with on_interrupt(stopped.set):
            with pytest.raises(KeyboardInterrupt):
                signal.raise_signal(signal.SIGTERM)
            assert stopped.wait(10)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
