import shutil

import pytest

from grouplink_pipeline.project import Project
from tests.pipeline.helpers import drop_export, launch


@pytest.fixture(scope="session", autouse=True)
def no_settling():
    """A run that Dagster launches would wait ten seconds for each export that a test writes."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("grouplink_pipeline.project.arrival.SETTLE_SECONDS", 0)
        patch.setattr("grouplink_pipeline.project.arrival.UNSURE_SECONDS", 0)
        yield


@pytest.fixture(scope="session")
def first_run(tmp_path_factory, no_settling):
    """A project that has published the paper's example as the snapshot `march`, and that run."""
    project = Project.create(tmp_path_factory.mktemp("first") / "project")
    drop_export(project, "march")
    result = launch(project, "march")
    assert result.success
    return project, result


@pytest.fixture
def project(first_run, tmp_path):
    """A copy of that project, to change."""
    return Project.open(shutil.copytree(first_run[0].root, tmp_path / "project", symlinks=True))
