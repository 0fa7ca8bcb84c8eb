"""A run with no project. It takes the same way through the stages as `link()` does."""

from contextlib import ExitStack
from pathlib import Path

from duckdb import DuckDBPyConnection

from grouplink_core.engine import run_stages
from grouplink_core.evaluation import evaluate
from grouplink_core.identity import check_groups
from grouplink_core.knowledge.lists import load_brands
from grouplink_core.reading import (
    read_earlier_groups,
    read_records,
    store_link_fixes,
    store_value_fixes,
)
from grouplink_core.review import write_report
from grouplink_core.sql.database import scalar
from grouplink_core.stage import Figures
from grouplink_core.storage.temporary import temporary_folder
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.exports import changed_while_read, export_mark
from grouplink_pipeline.project.files import write_text
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.results import EVALUATION, require_passed, write_tables
from grouplink_pipeline.project.session import Session


class ScratchSession(Session):
    """It keeps nothing: its tables are in memory, and spill to a temporary folder."""

    keeps_tables = False

    def __init__(self, stack: ExitStack, inputs: Inputs, name: str, *, for_report: bool) -> None:
        super().__init__(stack, inputs)
        self.name = name
        self._folder = stack.enter_context(temporary_folder())
        self.publishes = for_report

    @property
    def result(self) -> Path:
        return self._folder

    def link(self, progress: Progress) -> None:
        db, config = self.db, self.config
        self.load_truth()  # a mistake in it should not have to wait for all the linking
        if self.inputs.against:
            read_earlier_groups(db, self.inputs.against)
        figures: Figures = {}
        with progress.step("records", figures):
            self._read_export()
            figures["records"] = scalar(db, "SELECT count(*) FROM records")
        store_value_fixes(db, self.inputs.fixes)
        store_link_fixes(db, self.inputs.fixes)
        if self.inputs.brands:
            with progress.step("brands", {}):
                load_brands(db, self.inputs.brands)
        run_stages(db, config, self.store, explains=self.publishes, watch=progress.step)
        require_passed(check_groups(db))
        if self.inputs.truth or self.publishes:
            with progress.step("evaluation", {}):
                write_text(self.result / EVALUATION, evaluate(db).model_dump_json())
        if self.publishes:
            with progress.step("report", {}):
                write_tables(db, self.result, config)
                write_report(self.result, self.result / "report.html", snapshot=self.name)

    def _read_export(self) -> None:
        source = self.inputs.source
        before = export_mark(source)
        read_records(self.db, source, self.config, self.store.read_parquet if self.store else None)
        if export_mark(source) != before:
            raise changed_while_read(source)
        self.after_reading()

    def _connect(self) -> DuckDBPyConnection:
        return self.connect_empty()
