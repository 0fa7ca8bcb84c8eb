"""The second stage: cluster the cores and the satellites of each block into groups."""

from grouplink_core.clustering.stages import CLUSTERS_STAGE, SATELLITES_STAGE

__all__ = ["CLUSTERS_STAGE", "SATELLITES_STAGE"]
