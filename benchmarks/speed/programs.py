"""Calls from Python. This runs as a script, so that it can use any release's `grouplink_core`.

    python programs.py PROGRAM INPUT [PRESET]

The last line printed has the seconds and the processor seconds of the call alone.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import pandas as pd

import grouplink_core


def prepare(program: str, frame: pd.DataFrame, config: dict[str, object]) -> Callable[[], object]:
    """Do what comes before the call that is timed, and give that call."""
    link = partial(grouplink_core.link, frame, config)
    if program == "link again":
        link()
    if program in ("link", "link again"):
        return link
    linked = grouplink_core.linkage(frame, config)
    calls: dict[str, Callable[[], object]] = {
        "explain": partial(linked.explain, frame["id"].iloc[0]),
        "match": partial(linked.match, frame.head(100)),
        "report": partial(linked.report, "report.html"),
    }
    return calls[program]


if __name__ == "__main__":
    program, source, *preset = sys.argv[1:]
    call = prepare(program, pd.read_parquet(source), {"preset": preset[0]} if preset else {})
    start, cpu_start = time.monotonic(), time.process_time()
    call()
    print("Timed:", time.monotonic() - start, time.process_time() - cpu_start)
