import tarfile

import pytest

from grouplink_pipeline.demo import make_demo
from tests.review.publishing import PAPER, hostile_listings, publish


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    """The paper's 20 listings, published under each set of evidence rules."""
    folder = tmp_path_factory.mktemp("examples")
    truth = PAPER.with_suffix(".truth.csv")
    methods = ("grouplink", "paper")
    return {name: publish(PAPER, folder / name, truth=truth, method=name) for name in methods}


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """The paper's listings as the first release published them, in format 1."""
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(PAPER.parent.parent / "fixtures" / "project_format_1.tar.gz") as archive:
        archive.extractall(folder, filter="data")
    return folder / "published" / "2026-01"


@pytest.fixture(params=["grouplink", "paper"])
def example(request, examples):
    return examples[request.param]


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    return publish(make_demo()[0], tmp_path_factory.mktemp("demo") / "published")


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    return publish(hostile_listings(), tmp_path_factory.mktemp("hostile") / "published")
