"""Exports that are not whole yet, or should be no snapshot at all."""

import errno
import sys

import pytest

from grouplink_core.errors import GrouplinkError
from grouplink_pipeline.cli import scratch
from grouplink_pipeline.project import arrival, session
from grouplink_pipeline.project.exports import still_arriving
from grouplink_pipeline.project.snapshot import Snapshot
from tests.pipeline.helpers import EXAMPLE, contents, cut_short, grouplink, outdated, status, update

linux = pytest.mark.skipif(sys.platform != "linux", reason="leases are Linux's")


@linux
def test_a_stalled_copy_is_arriving_until_it_is_closed(tmp_path):
    with (tmp_path / "part-0").open("w"):
        assert "open for writing" in arrival.arriving(tmp_path / "part-0")
        assert "open for writing" in arrival.arriving(tmp_path)
    assert arrival.arriving(tmp_path) is None
    assert [path.name for path in tmp_path.iterdir()] == ["part-0"]


@linux
@pytest.mark.parametrize(
    "code", [errno.EACCES, errno.EINVAL, errno.EAGAIN], ids=["another's", "no leases", "NFS"]
)
def test_a_lease_that_tells_nothing_holds_a_file_longer_but_not_for_ever(
    tmp_path, monkeypatch, code
):
    def refuse(*_):
        raise OSError(code, "refused")

    (tmp_path / "export.csv").touch()
    monkeypatch.setattr("fcntl.fcntl", refuse)
    monkeypatch.setattr(arrival, "UNSURE_SECONDS", 600)
    assert "does not say" in arrival.arriving(tmp_path / "export.csv")
    monkeypatch.setattr(arrival, "UNSURE_SECONDS", 0)
    assert arrival.arriving(tmp_path / "export.csv") is None


@linux
def test_a_run_gives_up_on_an_export_that_never_finishes(project, tmp_path, monkeypatch):
    monkeypatch.setattr(arrival, "PATIENCE_SECONDS", 0.1)
    export = project.inbox / "march.csv"
    with export.open("a"):
        command = ("run", export, "-o", tmp_path / "out.csv", "--project", project.root)
        said = grouplink(*command, exit_code=1)
    assert "Waiting for march.csv" in said
    assert "has not finished arriving" in said


def test_nothing_waits_for_an_export_that_grouplink_run_has_taken(project, tmp_path, monkeypatch):
    monkeypatch.setattr(arrival, "SETTLE_SECONDS", 600)
    snapshot, export = Snapshot(project, "march"), project.inbox / "march.csv"
    grouplink("run", export, "-o", tmp_path / "out.csv", "--project", project.root)
    assert still_arriving(snapshot, export) is None
    cut_short(export)
    assert "still arriving: it changed a moment ago" in status(project)["march"]["reason"]


@pytest.fixture
def overwritten_while_read(monkeypatch):
    def read_records(db, source, *more, plain=session.read_records):
        layout = plain(db, source, *more)
        with source.open("a") as file:
            file.write(EXAMPLE.read_text().splitlines()[-1].replace("r20", "r21"))
        return layout

    for module in (session, scratch):
        monkeypatch.setattr(module, "read_records", read_records)


def test_an_export_that_changes_while_it_is_read_is_not_published(project, overwritten_while_read):
    before = contents(project.published())
    cut_short(project.inbox / "march.csv")
    with pytest.raises(GrouplinkError, match="changed during the run"):
        update(project, "march")
    assert contents(project.published()) == before
    assert "records" in outdated(project, "march")


def test_nor_is_it_written_without_a_project(tmp_path, overwritten_while_read):
    (tmp_path / "in.csv").write_text(EXAMPLE.read_text())
    said = grouplink("run", tmp_path / "in.csv", "-o", tmp_path / "out.csv", exit_code=1)
    assert "changed during the run" in said
    assert not (tmp_path / "out.csv").exists()
