"""`grouplink learn` and `grouplink compare`: the commands that need labels."""

import json
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.urls import as_source
from grouplink_pipeline.cli.options import PATH, input_argument
from grouplink_pipeline.cli.targets import check_target
from grouplink_pipeline.cli.terminal import one_line, print_table, say

if TYPE_CHECKING:
    from grouplink_core.tuning import Learned


def _labelled_input(command: Callable[..., Any]) -> Callable[..., Any]:
    truth = "Known groups, in the columns id and group. It may cover only some records."
    config = "YAML settings to start from. By default all is detected."
    command = click.option("--config", metavar="FILE", type=PATH, help=config)(command)
    command = click.option("--truth", required=True, metavar="FILE", type=PATH, help=truth)(command)
    return input_argument(command)


@click.command()
@_labelled_input
@click.option("-o", "--output", "out", required=True, metavar="CONFIG.yaml", type=PATH,
              help="Where the learned configuration goes.")  # fmt: skip
def learn(source: tuple[str, ...], truth: Path, config: Path | None, out: Path) -> None:
    """Fit the model further, and choose settings, on labelled records."""
    from grouplink_core import tuning
    from grouplink_pipeline.project.files import write_text
    from grouplink_pipeline.project.inputs import settings

    check_target(out, "The configuration is YAML", ".yaml", ".yml")
    if config and out.resolve() == config.resolve():
        raise GrouplinkError(f"{out} is the configuration to start from. Name another file.")
    learned = tuning.learn(
        as_source(source), truth, settings(config, {}), lambda line: say(one_line(line))
    )
    write_text(out.resolve(), tuning.config_text(learned))
    _print_learned(learned)
    say(f"\nWrote {out}. Link with it:")
    say(f"  {shlex.join(['grouplink', 'run', *source, '--config', str(out)])} -o groups.csv")


@click.command()
@_labelled_input
@click.option("--json", "as_json", is_flag=True, help="Print a list of objects, for programs.")
def compare(source: tuple[str, ...], truth: Path, config: Path | None, as_json: bool) -> None:
    """Score Grouplink, the paper's method and five simple rules on labelled records."""
    from grouplink_core import tuning
    from grouplink_pipeline.project.inputs import settings

    rows = [
        {
            "method": result.method,
            **{f"{kind}_{name}": value for kind, score in result.scores for name, value in score},
            "seconds": round(result.seconds, 3),
        }
        for result in tuning.compare(as_source(source), truth, settings(config, {}), say)
    ]
    if as_json:
        click.echo(json.dumps(rows, indent=2))
    else:
        headers = [key.replace("_", " ").replace("f1", "F1") for key in rows[0]]
        print_table(headers, [list(row.values()) for row in rows], stderr=False)


def _print_learned(learned: "Learned") -> None:
    if learned.proposals:
        say("\nColumns that follow the labels", bold=True)
        print_table(
            ["column", "proposed as", "agreement", "purity", "taken"],
            [
                [p.header, p.meaning, p.agreement, p.purity, "yes" if learned.takes(p) else "no"]
                for p in learned.proposals
            ],
        )
    say("\nRecord scores on the labelled records", bold=True)
    scores = {"before": learned.before, "after": learned.after}
    if round(learned.estimate.f1, 3) < round(learned.after.f1, 3):
        scores["after, estimated for the whole file"] = learned.estimate
    print_table(
        ["", "precision", "recall", "F1"],
        [[when, score.precision, score.recall, score.f1] for when, score in scores.items()],
    )
    say(f"\n{learned.outcome}")
    for change in learned.changes:
        say(f"  {one_line(change)}")
