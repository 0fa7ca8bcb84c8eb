import pytest
from click.testing import CliRunner

from grouplink_pipeline.cli import main


@pytest.fixture
def command(tmp_path):
    """Write two frames as the input and its truth, and run a subcommand on them."""

    def run(name, listings, truth, *options):
        source, labels = tmp_path / "listings.csv", tmp_path / "truth.csv"
        listings.to_csv(source, index=False)
        truth.to_csv(labels, index=False)
        arguments = [name, source, "--truth", labels, *options]
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)

    return run
