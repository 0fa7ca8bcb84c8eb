"""What is timed, and the goals that it is held to."""

import json
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed.inputs import LARGE, MEDIUM, SMALL, Inputs

NOW, BEFORE = "now", "before"

Command = list[object]
"""The arguments of `python`, which runs in an empty folder."""

_HERE = Path(__file__).parent
_IN_PROJECT = ("--project", "project")
_SNAPSHOT = "2026-01"
_FORMATS = {
    "csv": "CSV", "csv.gz": "gzipped CSV", "zip": "a zip", "xlsx": "xlsx", "jsonl": "JSON Lines",
    "geojson": "GeoJSON", "feather": "Feather", "gpkg": "a GeoPackage",
}  # fmt: skip


class Work(NamedTuple):
    name: str
    commands: Callable[[Inputs], list[Command]]
    """Only the last is timed."""
    is_new: bool = False
    """The earlier release cannot do it."""
    peer: str | None = None
    """A function of `peers.py`, which gets the same input."""


class Goal(NamedTuple):
    """A work's processor time, as a multiple of another side's or of another work's."""

    work: str
    most: float
    side: str = NOW
    other_work: str | None = None


def _grouplink(*arguments: object) -> Command:
    return ["-m", "grouplink_pipeline", *arguments]


def _run(source: object, *flags: object, out: str = "groups.parquet") -> Command:
    return _grouplink("run", source, "-o", out, *flags)


def _plain(
    kind: str, rows: int, *flags: str, ending: str = "parquet", out: str = "groups.parquet"
) -> Callable[[Inputs], list[Command]]:
    return lambda inputs: [_run(inputs.file(kind, rows, ending), *flags, out=out)]


def peer_command(work: Work, inputs: Inputs) -> Command:
    source = next(part for part in work.commands(inputs)[-1] if isinstance(part, Path))
    return [_HERE / "peers.py", work.peer, source, "groups.parquet"]


def _sizes() -> Iterator[Work]:
    for rows in (SMALL, MEDIUM, LARGE):
        peer = "splink" if rows == LARGE else None
        yield Work(f"run: {rows:,} listings", _plain("listings", rows), peer=peer)
        yield Work(f"run: {rows:,} rows of a register", _plain("register", rows), peer=peer)
        yield Work(f"run: {rows:,} affiliations", _plain("affiliations", rows))
    for rows in (SMALL, MEDIUM, 10 * MEDIUM):
        commands = _plain("companies", rows, "--preset", "companies")
        peer = "string_grouper" if rows == MEDIUM else None
        yield Work(f"run: {rows:,} company names", commands, is_new=True, peer=peer)


def _formats() -> Iterator[Work]:
    """Each is the register of medium size, and Parquet at its other end."""
    for ending, name in _FORMATS.items():
        yield Work(f"format: from {name}", _plain("register", MEDIUM, ending=ending))
    for ending, name in (("csv", "CSV"), ("xlsx", "xlsx"), ("duckdb", "DuckDB")):
        yield Work(f"format: to {name}", _plain("register", MEDIUM, out=f"groups.{ending}"))

    def postgres(inputs: Inputs) -> list[Command]:
        address, table = inputs.postgres.with_password, f"groups_{uuid.uuid4().hex}"
        return [_run(address, "--table", "shops", "--output-table", table, out=address)]

    yield Work("format: from and to PostgreSQL", postgres)
    yield Work("format: 5,000 rows in 1,000 files", _plain("listings", 5000, ending="folder"))


def _features(rows: int) -> Iterator[Work]:
    def work(name: str, commands: Callable[[Path, Path], list[Command]], new: bool = False) -> Work:
        def of(inputs: Inputs) -> list[Command]:
            return commands(inputs.file("listings", rows), inputs.file("truth", rows, "csv"))

        return Work(f"{name}, {rows:,} rows", of, new)

    def flagged(*flags: str) -> Work:
        return work(f"command: `{' '.join(flags)}`", lambda source, _: [_run(source, *flags)])

    def labelled(command: str, *flags: str) -> Work:
        return work(
            f"command: `{command}`", lambda s, t: [_grouplink(command, s, "--truth", t, *flags)]
        )

    def after_chains(flag: str, new: bool) -> Work:
        def commands(source: Path, _: Path) -> list[Command]:
            return [_run(source, "--chains", "chains.csv"), _run(source, flag, "chains.csv")]

        return work(f"command: `{flag}`", commands, new)

    def in_project(name: str, *later: Callable[[Path], Command]) -> Work:
        return work(name, lambda source, _: [each(source) for each in (_export, *later)])

    def asked(*arguments: str) -> Work:
        return in_project(
            f"project: `{arguments[0]}`", lambda _: _grouplink(*arguments, *_IN_PROJECT)
        )

    def program(name: str, new: bool = False) -> Work:
        return work(f"Python: {name}", lambda s, _: [[_HERE / "programs.py", name, s]], new)

    yield from (flagged("--details"), flagged("--chains", "chains.csv"), flagged("--workers", "2"))
    yield from (flagged("--report", "report.html"), flagged("--method", "paper"))
    yield from (after_chains("--brands", new=False), after_chains("--against", new=True))
    yield from (labelled("learn", "-o", "learned.yaml"), labelled("compare"))
    yield work("command: `columns`", lambda source, _: [_grouplink("columns", source)])
    yield work(
        "command: `explain --input`", lambda s, _: [_grouplink("explain", "B1", "--input", s)], True
    )
    yield in_project("project: first run")
    yield in_project("project: rerun with no change", _export)
    yield in_project("project: rerun after a fix", _fix, _export)
    yield in_project("project: next export", lambda source: _export(source, "2026-02"))
    yield from (asked("explain", "B1"), asked("report", "-o", "report.html"), asked("status"))
    yield in_project("UI: `link_snapshot`", lambda _: _job("link_snapshot"))
    yield in_project("UI: `update_snapshot` after a fix", _fix, lambda _: _job("update_snapshot"))
    yield from (program("link"), program("link again"))
    yield from (program(name, new=True) for name in ("explain", "match", "report"))


def _export(source: Path, snapshot: str = _SNAPSHOT) -> Command:
    return _run(source, *_IN_PROJECT, "--snapshot", snapshot)


def _fix(_: Path) -> Command:
    lines = r"action,record_id,other_id\ntogether,B1,B2\n"
    return ["-c", f"open('project/fixes.csv', 'w').write('{lines}')"]


def _job(name: str) -> Command:
    """What the process does that the UI starts for a job."""
    tags = json.dumps({"dagster/partition": _SNAPSHOT})
    definitions = "project/.grouplink/definitions.py"
    return ["-m", "dagster", "job", "execute", "-f", definitions, "-j", name, "--tags", tags]


WORKS = {w.name: w for w in (*_sizes(), *_formats(), *_features(SMALL), *_features(MEDIUM))}

GOALS = {
    "doors": [
        Goal("format: 5,000 rows in 1,000 files", 1 / 3, BEFORE),
        Goal("format: from GeoJSON", 1.5, other_work="format: from CSV"),
        Goal("format: to xlsx", 2, other_work="format: to CSV"),
        Goal("command: `learn`, 200,000 rows", 5, other_work="run: 200,000 listings"),
        Goal("project: first run, 100 rows", 2 / 3, BEFORE),
        Goal("Python: link again, 100 rows", 0.5, BEFORE),
        Goal("run: 1,000,000 listings", 0.85, BEFORE),
        Goal("run: 1,000,000 listings", 0.5, "splink"),
        Goal("run: 1,000,000 rows of a register", 0.85, BEFORE),
        Goal("run: 1,000,000 rows of a register", 0.5, "splink"),
    ],
    "companies": [
        Goal("run: 200,000 company names", 0.5, "string_grouper"),
        Goal("run: 2,000,000 company names", 15, other_work="run: 200,000 company names"),
    ],
}
