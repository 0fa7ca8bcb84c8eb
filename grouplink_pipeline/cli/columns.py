"""`grouplink columns`, and the flag that says what a column means."""

import json
from pathlib import Path
from typing import Any

import click

from grouplink_core.storage.urls import as_source
from grouplink_pipeline.cli.addresses import bad_rows_option, input_argument
from grouplink_pipeline.cli.terminal import one_line, print_table, say

_PATH = click.Path(path_type=Path)


def _meanings(
    _: click.Context, __: click.Parameter, given: tuple[str, ...]
) -> dict[str, str] | None:
    if not given:
        return None
    from grouplink_core.layout import ROLES

    meanings = {}
    for setting in given:
        header, _sign, meaning = setting.rpartition("=")
        if not header or meaning.strip().lower() not in ROLES:
            raise click.BadParameter(
                f"{setting!r} is not HEADER=MEANING. The meanings are {', '.join(ROLES)}."
            )
        meanings[header] = meaning.strip().lower()
    return meanings


column_option = click.option(
    "--column",
    "columns",
    metavar="HEADER=MEANING",
    multiple=True,
    callback=_meanings,
    help="What a column means, such as 'Trading As=name' or 'Notes=none'. May be repeated.",
)


@click.command()
@input_argument
@click.option("--json", "as_json", is_flag=True, help="Print each meaning's headers as JSON.")
@column_option
@click.option("--config", metavar="FILE", type=_PATH, help="YAML settings, as for `run`.")
@click.option(
    "--preset",
    type=click.Choice(["chains", "companies", "organisations"]),
    help="Whether the rows are shops, payments or people; detected by default.",
)
@click.option("--sheet", metavar="NAME", help="The worksheet of a workbook that has several.")
@click.option("--table", metavar="NAME", help="The table of a database that has several.")
@click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1252.")
@click.option("--delimiter", metavar="CHAR", help="The character between cells.")
@bad_rows_option
def columns(source: tuple[str, ...], as_json: bool, config: Path | None, **flags: Any) -> None:
    """Show what each column of INPUT would be taken for, without linking."""
    from grouplink_core.config import memory_bytes
    from grouplink_core.reading import chosen_headers, describe_layout, read_records
    from grouplink_core.sql.database import scratch_database
    from grouplink_pipeline.project.inputs import settings

    overrides = {
        flag if flag in ("columns", "preset") else f"input.{flag}": value
        for flag, value in flags.items()
        if value is not None
    }
    chosen = settings(config, overrides)
    with scratch_database(memory_bytes(chosen.run)) as db:
        layout = read_records(db, as_source(source), chosen)
        cells = ", ".join(
            f"first({c.stored}::VARCHAR) FILTER (trim({c.stored}::VARCHAR) <> '')"
            for c in layout.columns
        )
        [examples] = db.execute(f"SELECT {cells} FROM (FROM records LIMIT 1000)").fetchall()
    if as_json:
        click.echo(json.dumps(chosen_headers(layout)))
    else:
        joined = {header: c.meaning for c in layout.columns for header in c.joins}
        rows = [
            (c.name, joined.get(c.name, "") if c.meaning == "none" else c.meaning, example)
            for c, example in zip(layout.columns, examples, strict=True)
            if not c.joins
        ]
        print_table(["column", "meaning", "example"], rows, stderr=False)
        say(stderr=False)
    for line in (describe_layout(layout)[0], *layout.notes):
        say(one_line(line), stderr=as_json)
