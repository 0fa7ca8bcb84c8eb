import pytest

from grouplink_core.demo import make_demo
from tests.review.publishing import PAPER, publish


@pytest.fixture(scope="session", params=["grouplink", "paper"])
def example(request, tmp_path_factory):
    """The paper's 20 listings, published under each set of evidence rules."""
    return publish(PAPER, tmp_path_factory.mktemp("example") / "published", method=request.param)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    return publish(make_demo()[0], tmp_path_factory.mktemp("demo") / "published")
