"""Blocking: the disjoint sets of records that could end in one group."""

from grouplink_core.blocking.stage import BLOCKS_STAGE

__all__ = ["BLOCKS_STAGE"]
