"""The project on disk: its inputs, snapshots and published results. It imports no Dagster."""

from grouplink_pipeline.project.folder import Project

__all__ = ["Project"]
