"""Time every feature through each interface, beside an earlier release and the peers.

python -m benchmarks.speed --goals doors --peers /path/to/python
python -m benchmarks.speed --only 'format|Python' --repeats 5
"""

import compileall
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click

from benchmarks.markdown import print_table
from benchmarks.processes import measure
from benchmarks.speed.inputs import LARGE, Inputs
from benchmarks.speed.works import BEFORE, GOALS, NOW, WORKS, Goal, peer_command

CHECKOUT = Path(__file__).parents[2]
PACKAGES = ("grouplink_core", "grouplink_pipeline")
_OWN_CLOCK = re.compile(r"^Timed: (\S+) (\S+)$", re.MULTILINE)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)

Turn = tuple[str, str]
"""A work, and the side that does it: now, before or a peer."""


class Figures(NamedTuple):
    cpu_seconds: float
    seconds: float
    gigabytes: float


def release(commit: str, folder: Path) -> Path:
    """The packages as they were at a commit."""
    archive = subprocess.check_output(["git", "archive", commit, *PACKAGES], cwd=CHECKOUT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def take(turn: Turn, inputs: Inputs, code: dict[str, Path], peers: Path | None) -> Figures:
    """Do a work once, in an empty folder."""
    work, side = WORKS[turn[0]], turn[1]
    commands = work.commands(inputs) if side in code else [peer_command(work, inputs)]
    python = sys.executable if side in code else peers
    with tempfile.TemporaryDirectory(prefix="grouplink-") as folder:
        home = {"DAGSTER_HOME": f"{folder}/project/.grouplink/dagster"}
        for command in commands:
            environment = os.environ | {"PYTHONPATH": str(code.get(side, ""))}
            environment |= home if "dagster" in command else {}
            run = measure([*map(str, [python, *command])], folder=folder, environment=environment)
    own = _OWN_CLOCK.search(run.output)
    seconds, cpu_seconds = map(float, own.groups()) if own else (run.whole.seconds, run.cpu_seconds)
    return Figures(cpu_seconds, seconds, run.whole.peak_bytes / 1e9)


def turns_of(goal: Goal) -> tuple[Turn, Turn]:
    return (goal.work, NOW), (goal.other_work or goal.work, goal.side)


def chosen_turns(goals: tuple[str, ...], only: str) -> list[Turn]:
    if goals:
        turns = [turn for name in goals for goal in GOALS[name] for turn in turns_of(goal)]
    else:
        sides = {w.name: (NOW, None if w.is_new else BEFORE, w.peer) for w in WORKS.values()}
        turns = [(work, side) for work in sides for side in sides[work] if side]
    return [turn for turn in dict.fromkeys(turns) if re.search(only, turn[0])]


def print_results(medians: dict[Turn, Figures]) -> None:
    def row(work: str, side: str, figures: Figures) -> list[str]:
        share = medians[work, NOW].cpu_seconds / figures.cpu_seconds
        return [work, side, *(f"{each:.2f}" for each in figures), f"{share:.2f}" * (side != NOW)]

    print_table(
        ["Work", "Side", "Processor, s", "Elapsed, s", "Peak memory, GB", "Now ÷ this"],
        (row(work, side, figures) for (work, side), figures in medians.items()),
    )
    verdicts = []
    for goal in (goal for goals in GOALS.values() for goal in goals):
        if set(turns_of(goal)) <= medians.keys():
            ours, theirs = (medians[turn] for turn in turns_of(goal))
            ratio, elapsed = ours.cpu_seconds / theirs.cpu_seconds, ours.seconds / theirs.seconds
            ratios = (f"{each:.2f}" for each in (goal.most, ratio, elapsed))
            is_met = "yes" if ratio <= goal.most else "no"
            verdicts.append([goal.work, goal.other_work or goal.side, *ratios, is_met])
    print_table(["Work", "Beside", "Goal", "× processor time", "× elapsed time", "Met"], verdicts)


@click.command()
@click.option("--goals", type=click.Choice(list(GOALS)), multiple=True, help="Only what they need.")
@click.option("--only", metavar="PATTERN", default="", help="Only the works whose names have it.")
@click.option("--repeats", default=3, type=click.IntRange(min=1), help="The median counts.")
@click.option("--before", metavar="COMMIT", default="1358714", help="The release to compare with.")
@click.option("--peers", type=_FILE, help="A Python that has Splink and string_grouper.")
@click.option("--listings", type=_FILE, help="Parquet, in place of the 1,000,000 listings.")
@click.option("--register", type=_FILE, help="The same for the register.")
@click.option("--scale", default=1.0, help="Multiplies every input's rows, for a quick trial.")
def main(
    goals: tuple[str, ...],
    only: str,
    repeats: int,
    before: str,
    peers: Path | None,
    scale: float,
    **given: Path | None,
) -> None:
    """Time each work on each side. The sides take turns, and each figure is a median."""
    turns = [turn for turn in chosen_turns(goals, only) if peers or turn[1] in (NOW, BEFORE)]
    if not turns:
        raise click.UsageError("No work is chosen. These exist:\n" + "\n".join(WORKS))
    taken, failed = defaultdict(list), set()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="grouplink-")))
        inputs = Inputs(stack, folder, scale)
        inputs.given = {(kind, LARGE): path.absolute() for kind, path in given.items() if path}
        code = {NOW: CHECKOUT, BEFORE: release(before, folder / "before")}
        for package in (root / name for root in code.values() for name in PACKAGES):
            compileall.compile_dir(package, quiet=1)  # as an installed one is
        for turn in (turn for turn in turns * repeats if turn not in failed):
            try:
                taken[turn].append(figures := take(turn, inputs, code, peers and peers.absolute()))
                click.echo(f"{turn[0]} ({turn[1]}): {figures.cpu_seconds:.2f} s", err=True)
            except click.ClickException as error:
                error.show()
                failed.add(turn)
    done = [turn for turn in taken if not failed & {turn, (turn[0], NOW)}]
    print_results({turn: Figures(*map(median, zip(*taken[turn], strict=True))) for turn in done})
    if failed:
        raise click.ClickException(f"These failed, and are left out: {sorted(failed)}")


if __name__ == "__main__":
    main()
