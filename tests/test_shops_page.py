"""The walk in docs/shops.md, and the trace of it in docs/contributing.md, run as written."""

import re
import shlex
from pathlib import Path

import duckdb
from click.testing import CliRunner

from grouplink_pipeline.cli import main

DOCS = Path(__file__).parents[1] / "docs"


def blocks(page):
    """Each block of code: the file that it is to be saved as, its language and its text."""
    pattern = r"(?:as `([\w.]+)`:\n\n)?```(\w+)\n(.*?)```"
    return re.findall(pattern, (DOCS / page).read_text("utf-8"), re.DOTALL)


def run(command):
    result = CliRunner().invoke(main, shlex.split(command)[1:])
    assert result.exit_code == 0, result.output
    return result.stdout


def test_a_register_gives_the_chains_that_the_page_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names, printed, shown = {}, "", ""
    for file, language, text in blocks("shops.md"):
        if file:
            Path(file).write_text(text)
        elif language == "sh":
            printed += "".join(map(run, text.splitlines()))
        elif language == "python":
            exec(text, names)
        else:
            shown += text
    assert shown
    assert capsys.readouterr().out == shown
    assert 'the name "calvale"' in printed
    assert "They are apart" in printed


def test_each_query_of_the_trace_finds_rows_in_the_kept_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file, _, text = blocks("shops.md")[0]
    Path(file).write_text(text)
    trace = blocks("contributing.md")
    [line] = [text for _, _, text in trace if text.startswith("GROUPLINK_KEEP_TABLES")]
    setting, command = line.split(" ", 1)
    monkeypatch.setenv(*setting.split("="))
    run(command)
    queries = [text for _, language, text in trace if language == "sql"]
    assert queries
    with duckdb.connect("kept.duckdb") as db:
        assert [query for query in queries if not db.execute(query).fetchall()] == []
