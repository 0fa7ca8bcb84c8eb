"""`grouplink columns`."""

import json
from pathlib import Path
from typing import Any

import click

from grouplink_core.storage.urls import as_source
from grouplink_pipeline.cli.options import json_option, overrides_of, reading_options
from grouplink_pipeline.cli.terminal import one_line, print_table, say


@click.command()
@reading_options
@json_option
def columns(source: tuple[str, ...], as_json: bool, config: str | None, **flags: Any) -> None:
    """Show what each column of INPUT would be taken for, without linking."""
    from grouplink_core.columns import chosen_headers, describe_layout
    from grouplink_core.config import memory_bytes
    from grouplink_core.reading import read_records
    from grouplink_core.sql.database import scratch_database
    from grouplink_pipeline.project.inputs import settings

    chosen = settings(Path(config) if config else None, overrides_of(flags))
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
