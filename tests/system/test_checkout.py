"""`dagster dev` beside the two files at the root of a checkout, and nothing else."""

import shutil
from pathlib import Path

import pytest

from grouplink_pipeline.project import Project
from grouplink_pipeline.project.graph import ASSETS
from tests.pipeline.helpers import members, published_ids
from tests.system.servers import materialise_everything, serving, wait_for

pytestmark = pytest.mark.system


def test_dagster_dev_shows_the_graph_and_materialises_the_demo(tmp_path, page):
    for name in ("dagster.yaml", "workspace.yaml"):
        shutil.copy(Path(__file__).parents[2] / name, tmp_path)
    with serving("dagster", "dev", cwd=tmp_path) as ui:
        wait_for(lambda: ui.snapshots() == ["demo"], "the demo's snapshot")
        materialise_everything(page, ui, "Launch 1 run")
        # The schedule may happen to start a run too.
        [run] = [run for run in ui.runs() if "dagster/schedule_name" not in run["tags"]]
        page.goto(f"{ui.url}/runs/{run['id']}")
        page.get_by_text("Success", exact=True).first.wait_for()
        wait_for(ui.is_idle, "the run's end")
        run = ui.run(run["id"])
    assert (run["status"], run["steps"]) == ("SUCCESS", set(ASSETS))
    assert len(members(published_ids(Project.open(tmp_path / "grouplink-demo")))) > 50
