"""The command: `python -m benchmarks.experiments INPUT --truth FILE`."""

from functools import partial
from pathlib import Path
from typing import get_args

import click

from benchmarks.experiments.catalogue import EXPERIMENTS, Result, measure
from benchmarks.experiments.output import as_frame, plot, refreshed, table
from grouplink_core.config import Config, Method
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import read_config

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.argument("inputs", nargs=-1, required=True, type=_FILE)
@click.option(
    "--truth",
    multiple=True,
    type=_FILE,
    help="Columns id and group, once for each input. By default NAME.truth.csv beside it.",
)
@click.option("--config", type=_FILE, help="The settings that every experiment starts from.")
@click.option(
    "--method",
    type=click.Choice(get_args(Method)),
    default="paper",
    show_default=True,
    help="The evidence that the experiments start from.",
)
@click.option(
    "--only", multiple=True, type=click.Choice(list(EXPERIMENTS)), help="Run just this experiment."
)
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default="build/experiments",
    show_default=True,
    help="The folder for results.csv and the plots.",
)
@click.option("--update", type=_FILE, help="Replace the tables in this Markdown page.")
def main(
    inputs: tuple[Path, ...],
    truth: tuple[Path, ...],
    config: Path | None,
    method: Method,
    only: tuple[str, ...],
    output: Path,
    update: Path | None,
) -> None:
    """Repeat the paper's experiments on labelled files, and print a table for each."""
    truths = truth or [source.with_suffix(".truth.csv") for source in inputs]
    if len(truths) != len(inputs):
        raise click.UsageError("Give --truth once for each input, in the same order.")
    if len({source.stem for source in inputs}) < len(inputs):
        raise click.UsageError("Two inputs have one name, which heads a column. Rename one.")
    for labels in truths:
        if not labels.exists():
            raise click.UsageError(f"There is no {labels}. Name the labels with --truth.")
    names = [name for name in EXPERIMENTS if name in only or not only]
    say = partial(click.echo, err=True)
    results: list[Result] = []
    try:
        output.mkdir(parents=True, exist_ok=True)
        settings = read_config(config) if config else Config()
        settings = settings.model_copy(update={"method": method})
        for source, labels in zip(inputs, truths, strict=True):
            results += measure(source, labels, settings, names, say)
    except (GrouplinkError, OSError) as error:
        raise click.ClickException(str(error)) from error

    frame = as_frame(results)
    frame.to_csv(output / "results.csv", index=False)
    tables = {}
    for name in names:
        found = frame[frame["experiment"] == name]
        tables[name] = table(found)
        click.echo(f"### {name}\n\n{tables[name]}\n")
        plot(found, name, output / f"{name}.png")
    if update:
        update.write_text(refreshed(update.read_text("utf-8"), tables), "utf-8")
    say(f"All scores and the plots are in {output}.")


if __name__ == "__main__":
    main()
