"""Explanations and the report of a run that no project has published."""

import weakref
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from duckdb import DuckDBPyConnection

from grouplink_core.config import Config
from grouplink_core.layout import Layout
from grouplink_core.review.explaining import explain
from grouplink_core.review.facts import Explanation
from grouplink_core.review.publishing import publish_review_tables
from grouplink_core.review.report import write_report
from grouplink_core.schemas import OUR_COLUMNS
from grouplink_core.sql.database import quote
from grouplink_core.stage import Figures
from grouplink_core.storage.temporary import temporary_folder


class Review:
    """Holds a temporary publication, so that it outlives the database that it was made of."""

    def __init__(self) -> None:
        stack = ExitStack()
        self.folder = stack.enter_context(temporary_folder())
        weakref.finalize(self, stack.close)

    @classmethod
    def of(cls, db: DuckDBPyConnection, config: Config) -> Self:
        """`db` has been through all the stages."""
        review = cls()
        own = [
            "NULL" if column.role == "none" else quote(column.stored)
            for column in Layout.load(db).columns
            if not column.derived
        ]
        output = f"SELECT {', '.join([*OUR_COLUMNS, *own])} FROM groups JOIN records"
        db.sql(f"{output} USING (rec, record_id)").to_parquet(str(review.folder / "groups.parquet"))
        db.table("suspect_values").to_parquet(str(review.folder / "suspect_values.parquet"))
        publish_review_tables(db, review.folder, config)
        return review

    def explain(self, one: str, other: str | None = None) -> Explanation:
        return explain(self.folder, one, other)

    def report(self, path: Path, *, title: str = "result") -> Figures:
        return write_report(self.folder, path, snapshot=title)
