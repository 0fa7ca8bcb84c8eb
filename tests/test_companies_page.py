"""The walk in docs/companies.md, run as it is written."""

import re
import shlex
from pathlib import Path

from click.testing import CliRunner

from grouplink_pipeline.cli import main

PAGE = Path(__file__).parents[1] / "docs" / "companies.md"


def test_a_card_file_gives_the_spend_that_the_page_shows(tmp_path, monkeypatch, capsys):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL))
    monkeypatch.chdir(tmp_path)
    Path("card.csv").write_text(blocks["csv"])
    result = CliRunner().invoke(main, shlex.split(blocks["sh"])[1:])
    assert result.exit_code == 0, result.output
    exec(blocks["python"], {})
    assert capsys.readouterr().out == blocks["text"]
