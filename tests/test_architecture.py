"""Data flows one way: stages share the configuration and the schemas, and nothing else."""

import ast
from pathlib import Path

import pytest

import grouplink_core
from grouplink_core import schemas
from grouplink_core.engine import LINKING_STAGES
from grouplink_core.identity import GROUPS_STAGE

CORE = Path(grouplink_core.__file__).parent
PIPELINE = CORE.parent / "grouplink_pipeline"
STAGES = {
    "reading", "cleaning", "evidence", "blocking", "cores", "clustering", "identity", "evaluation",
    "review", "sites", "writing",
}  # fmt: skip


def _imports(folder):
    names = set()
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    assert names
    return names


def test_the_core_imports_neither_dagster_nor_the_pipeline():
    assert not {n for n in _imports(CORE) if n.startswith(("dagster", "grouplink_pipeline"))}


def test_the_project_on_disk_imports_neither_dagster_nor_the_rooms_that_do():
    above = ("dagster", "grouplink_pipeline.definitions", "grouplink_pipeline.cli")
    assert not {n for n in _imports(PIPELINE / "project") if n.startswith(above)}


def test_the_definitions_do_not_import_the_command_line():
    found = _imports(PIPELINE / "definitions")
    assert not {n for n in found if n.startswith("grouplink_pipeline.cli")}


@pytest.mark.parametrize("stage", sorted(STAGES))
def test_no_stage_imports_another(stage):
    ours = {n.split(".")[1] for n in _imports(CORE / stage) if n.startswith("grouplink_core.")}
    assert not ours & (STAGES - {stage} | {"engine", "api", "tuning", "sharding"})


def test_columns_are_told_without_the_readers():
    assert not {n for n in _imports(CORE / "columns") if n.startswith("grouplink_core.reading")}


def test_each_table_has_one_writer_and_is_written_before_it_is_read():
    written = {schemas.RECORDS, schemas.LAYOUT, schemas.VALUE_FIXES, schemas.LINK_FIXES}
    written |= set(schemas.BRAND_TABLES)
    for stage in (*LINKING_STAGES, GROUPS_STAGE):
        assert set(stage.reads) <= written, stage.name
        assert not set(stage.writes) & written, stage.name
        written |= set(stage.writes)
