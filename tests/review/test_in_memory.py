from grouplink_core.config import Config
from grouplink_core.engine import run_stages
from grouplink_core.reading import read_records
from grouplink_core.review import Review, explain
from grouplink_core.sql.database import connect
from tests.review.publishing import PAPER


def test_a_database_is_reviewed_as_its_publication_is_and_leaves_nothing(examples, tmp_path):
    with connect() as db:
        read_records(db, PAPER, Config())
        run_stages(db, Config())
        review = Review.of(db, Config())
    assert review.explain("r13", "r16") == explain(examples["grouplink"], "r13", "r16")
    assert review.report(tmp_path / "page.html")["records"] == 20
    folder = review.folder
    del review
    assert not folder.exists()
